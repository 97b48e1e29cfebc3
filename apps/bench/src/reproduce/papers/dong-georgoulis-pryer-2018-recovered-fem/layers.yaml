# Example 3 of Dong, Georgoulis and Pryer (2018).
title: Outflow layers
parameters: { eps: 1e-4 }
mesh:
  voronoi: { cells: 1024 }
equation:
  diffusion: eps
  velocity: [1, 1]
  source: 1
boundary:
  - { on: all, dirichlet: 0 }
method: recovered
