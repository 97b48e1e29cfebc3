# Example 2 of Jha and Ahmed, who do not state the final time.
title: Order in space
mesh:
  rectangle: { cells: 16 }
equation:
  diffusion: 1e-8
  velocity: [2, 3]
  reaction: 1
  source: manufactured
exact: 100*t*x^2*(1 - x^2)*y*(1 - y)*(1 - 2*y)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: fct, variant: linear, predictor: half-step }
time: { initial: 0, end: 1, step: 1e-3, scheme: backward-euler }
