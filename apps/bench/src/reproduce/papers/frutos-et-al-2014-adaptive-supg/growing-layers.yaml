# Example 3 of de Frutos, García-Archilla, John and Novo (2014).
title: Growing layers
mesh:
  rectangle: { cells: 25 }
equation: { diffusion: 1e-4, velocity: [1, 0], source: 1 }
boundary:
  - { on: all, dirichlet: 0 }
method: supg
time: { end: 1.2, step: 1e-10, scheme: tr-ab2 }
adapt: { refineAbove: 1e-3 }
