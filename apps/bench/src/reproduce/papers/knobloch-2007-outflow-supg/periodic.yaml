# Example 1 of Knobloch (2007).
title: Periodic outflow layer
parameters: { eps: 1e-4 }
mesh:
  rectangle: { cells: 20, diagonal: chessboard }
equation:
  diffusion: eps
  velocity: [1, 0]
  source: 1
exact: x - exp((x - 1)/eps)
boundary:
  - { on: [left, right], dirichlet: 0 }
  - { on: bottom, periodic: top }
method: { name: supg, tau: outflow }
