# Example 5.5 of Barrenechea, Georgoulis, Pryer and Veeser. The mesh follows the jump of the source.
title: Interior layer
parameters: { eps: 1e-7 }
mesh:
  rectangle: { cells: 48, diagonal: crossed }
equation:
  diffusion: eps
  reaction: 1
  source: 1 - (max(abs(x - 0.5), abs(y - 0.5)) <= 0.25)/2
boundary:
  - { on: all, dirichlet: 0 }
method: { name: bound-preserving, bounds: [0, 1] }
