# Example 3 of Amiri, Barrenechea, Georgoulis and Pryer.
title: Interior layer
parameters: { eps: 1e-4 }
mesh:
  voronoi: { cells: 1024 }
equation:
  diffusion: eps
  reaction: 1
  source: 1 - (max(abs(x - 0.5), abs(y - 0.5)) < 0.25)/2
boundary:
  - { on: all, dirichlet: 0 }
method: { name: composite-dg, bounds: [0, 1] }
nonlinear: { solver: newton }
