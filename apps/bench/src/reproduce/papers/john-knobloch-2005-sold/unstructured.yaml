# Example 1 of John and Knobloch (2005), on about as many triangles as their Grid 3, which is only drawn.
title: Parabolic layers
mesh:
  polygon: { outline: [[0, 0], [1, 0], [1, 1], [0, 1]], size: 1/38 }
equation:
  diffusion: 1e-8
  velocity: [1, 0]
  source: 1
boundary:
  - { on: all, dirichlet: 0 }
method: supg
