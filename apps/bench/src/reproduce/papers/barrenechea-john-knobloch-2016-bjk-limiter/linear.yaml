# Example 2 of Barrenechea, John and Knobloch (2017). The streamlines are closed.
title: Linear solution
mesh:
  rectangle: { cells: 8, shift: 0.5 }
equation:
  diffusion: 1e-8
  velocity: [2*y - x, y - 3*x]
  source: manufactured
exact: 2*x + 3*y
boundary:
  - { on: all, dirichlet: 2*x + 3*y }
method: { name: afc, limiter: bjk }
