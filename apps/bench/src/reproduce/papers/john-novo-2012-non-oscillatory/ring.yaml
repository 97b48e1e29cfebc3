# Section 5 of John and Novo (2012): a ring, on the grid of the square around it.
title: A source in a ring
mesh:
  rectangle: { cells: 128, shape: quad }
equation:
  diffusion: 1e-10
  velocity: [2, 3]
  source: 1
boundary:
  - { on: all, dirichlet: 0 }
method:
  name: finite-difference
  convection: eno
  mask: abs(hypot(x - 0.5, y - 0.5) - 0.3) < 0.1
time: { initial: 0, end: 0.6, step: 1e-3 }
