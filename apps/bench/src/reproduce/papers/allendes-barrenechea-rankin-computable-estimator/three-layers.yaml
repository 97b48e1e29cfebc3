# Example 2 of Allendes, Barrenechea and Rankin (2017).
title: Outflow and parabolic layers
mesh:
  rectangle: { cells: 1 }
equation: { diffusion: 1e-3, velocity: [1, 0], reaction: 1, source: 1 }
boundary:
  - { on: all, dirichlet: 0 }
adapt: { estimator: equilibrated-flux, bisections: 1, maxUnknowns: 5000 }
