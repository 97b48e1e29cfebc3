# Example 5.1 of Barrenechea, Poza and Yorston (2018).
title: Smooth solution in a rotating flow
parameters: { eps: 1e-3 }
mesh:
  rectangle: { cells: 16 }
equation:
  diffusion: eps
  velocity: [y, -x]
  source: manufactured
exact: 100*x^2*(1 - x)^2*y*(1 - y)*(1 - 2*y)
boundary:
  - { on: all, dirichlet: 0 }
method: mixed
