# Example 2 of Amiri, Barrenechea, Georgoulis and Pryer.
title: Boundary layers
parameters: { eps: 1e-4 }
mesh:
  voronoi: { cells: 1024 }
equation:
  diffusion: eps
  reaction: 1
  source: 1
boundary:
  - { on: all, dirichlet: 0 }
method: { name: composite-dg, bounds: [0, 1] }
nonlinear: { solver: newton }
