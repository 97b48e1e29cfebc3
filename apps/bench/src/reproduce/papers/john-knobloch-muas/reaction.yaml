# Example 1 of John and Knobloch (2021). The solution lies in [0, 1].
title: Dominant reaction
mesh:
  rectangle: { cells: 20 }
equation:
  diffusion: 1e-8
  velocity: [0.004, 0.012]
  reaction: 1
  source: 1
boundary:
  - { on: all, dirichlet: 0 }
method: { name: afc, limiter: muas }
probes: [[0.5, 0.05]]
