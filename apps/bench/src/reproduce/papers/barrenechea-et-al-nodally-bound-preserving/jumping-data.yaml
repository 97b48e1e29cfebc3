# Example 5.4 of Barrenechea, Georgoulis, Pryer and Veeser.
title: Jumping boundary data
parameters: { eps: 1e-7 }
mesh:
  rectangle: { cells: 50, diagonal: crossed }
equation:
  diffusion: eps
  reaction: 1
  source: 0
boundary:
  - { on: bottom, dirichlet: x <= 0.5 or x == 1 }
  - { on: right, dirichlet: y <= 0.5 or y == 1 }
  - { on: top, dirichlet: x >= 0.5 or x == 0 }
  - { on: left, dirichlet: y >= 0.5 or y == 0 }
method: { name: bound-preserving, bounds: [0, 1] }
