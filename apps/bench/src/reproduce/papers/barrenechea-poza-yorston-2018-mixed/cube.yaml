# Example 5.2 of Barrenechea, Poza and Yorston (2018).
title: Smooth solution in 3D
mesh:
  box: { cells: 8 }
equation:
  diffusion: 1e-3
  velocity: [1, 2, 1]
  source: manufactured
exact: sin(2*pi*x)*sin(2*pi*y)*sin(2*pi*z)
boundary:
  - { on: all, dirichlet: 0 }
method: mixed
