# Example 5 of de Frutos, García-Archilla, John and Novo (2014).
title: Rotating front
mesh:
  rectangle: { cells: 25 }
equation: { diffusion: 1e-5, velocity: [y, -x] }
boundary:
  - { on: all, dirichlet: 0 }
  - { on: left, dirichlet: 1 }
method: supg
time: { end: 1.8, step: 1e-10, scheme: tr-ab2 }
adapt: { refineAbove: 2e-4 }
