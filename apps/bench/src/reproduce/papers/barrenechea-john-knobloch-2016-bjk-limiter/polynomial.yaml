# Example 1 of Barrenechea, John and Knobloch (2017), and with eps = 10 Example 3 of John and Knobloch (2021).
title: Polynomial solution
parameters: { eps: 1e-8 }
mesh:
  rectangle: { cells: 16, shift: 0.5 }
equation:
  diffusion: eps
  velocity: [3, 2]
  reaction: 1
  source: manufactured
exact: 100*x^2*(1 - x)^2*y*(1 - y)*(1 - 2*y)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: afc, limiter: bjk }
