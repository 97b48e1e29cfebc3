# Example 6 of Knobloch (2007).
title: Known outflow layers
parameters: { eps: 1e-7 }
mesh:
  rectangle: { cells: 20, diagonal: left }
equation:
  diffusion: eps
  velocity: [2, 3]
  source: 2*y^2 + 6*x*y - 2*eps*x + (2*eps - 6*y)*exp(2*(x - 1)/eps) - 2*exp(3*(y - 1)/eps)
exact: (x - exp(2*(x - 1)/eps))*(y^2 - exp(3*(y - 1)/eps))
boundary:
  - { on: all, dirichlet: 0 }
method: { name: supg, tau: outflow }
