# Example 4 of Knobloch (2007).
title: Variable flow
mesh:
  rectangle: { cells: 20, diagonal: left }
equation:
  diffusion: 1e-7
  velocity: [-y^3 + 2*y + 1, 2*x^2 - 3*x + 2]
  source: cos(x - y)/(1 + x + y)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: supg, tau: outflow }
