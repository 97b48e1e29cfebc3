# Example 5.1 of Barrenechea, Georgoulis, Pryer and Veeser.
title: Smooth solution
parameters: { eps: 1e-5 }
mesh:
  rectangle: { cells: 16, diagonal: crossed }
equation:
  diffusion: eps
  reaction: 1
  source: manufactured
exact: sin(pi*x)*sin(pi*y)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: bound-preserving, bounds: [0, 1] }
