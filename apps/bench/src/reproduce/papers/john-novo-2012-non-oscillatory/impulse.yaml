# Example 1 of John and Novo (2012): a single node on the inflow side has the value 1.
title: Impulse along a grid line
mesh:
  rectangle: { cells: 128, shape: quad }
equation:
  diffusion: 1e-8
  velocity: [1, 0]
boundary:
  - { on: [bottom, top], dirichlet: 0 }
  - { on: left, dirichlet: abs(y - 0.5) <= 1e-8 }
method: { name: finite-difference, convection: weno }
time: { initial: 0, end: 1.5, step: 1e-3 }
probes: [[1, 0.5]]
