# Example 1 of Barrenechea, John and Knobloch (2013).
title: Smooth polynomial
mesh:
  rectangle: { cells: 32 }
equation:
  diffusion: 1e-8
  velocity: [3, 2]
  reaction: 2
  source: manufactured
exact: 100*x^2*(1 - x)^2*y*(1 - y)*(1 - 2*y)
boundary:
  - { on: all, dirichlet: 0 }
element: { quadrature: 8, errorQuadrature: 10 }
method: { name: lps, tau0: 0.02, crosswind: local, beta: 0.1 }
