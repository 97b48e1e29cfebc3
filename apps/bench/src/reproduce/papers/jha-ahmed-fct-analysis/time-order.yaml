# Example 1 of Jha and Ahmed, on their structured mesh.
title: Order in time
mesh:
  rectangle: { cells: 64 }
equation:
  diffusion: 1e-8
  velocity: [3, 2]
  reaction: 1
  source: manufactured
exact: x*(1 - x)*y*(1 - y)*sin(50*t)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: fct, variant: linear, predictor: half-step }
time: { initial: 0, end: 1, step: 0.05, scheme: backward-euler }
