# Example 5.3 of Barrenechea, Georgoulis, Pryer and Veeser.
title: Boundary layers
parameters: { eps: 1e-7 }
mesh:
  rectangle: { cells: 50, diagonal: crossed }
equation:
  diffusion: eps
  reaction: 1
  source: 1
boundary:
  - { on: all, dirichlet: 0 }
method: { name: bound-preserving, bounds: [0, 1] }
