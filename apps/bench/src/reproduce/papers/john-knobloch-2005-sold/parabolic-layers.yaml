# Example 1 of John and Knobloch (2005), on their Grid 1.
title: Parabolic layers
mesh:
  rectangle: { cells: 64, diagonal: left }
equation:
  diffusion: 1e-8
  velocity: [1, 0]
  source: 1
boundary:
  - { on: all, dirichlet: 0 }
method: supg
nonlinear: { tolerance: 1e-10 }
