# Example 1 of Frerichs and John.
title: Skew flow
parameters: { eps: 1e-8 }
mesh:
  rectangle: { cells: 32 }
equation:
  diffusion: eps
  velocity: [cos(-pi/3), sin(-pi/3)]
boundary:
  - { on: all, dirichlet: (y == 1 and x > 0) or (x == 0 and y > 0.75) }
method: { name: dg, penalty: facet-size }
