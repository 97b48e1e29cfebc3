# Example 4 of Allendes, Barrenechea and Rankin (2017). The outline has a vertex at each kink of the data.
title: Circular layers
parameters: { eps: 1e-4 }
mesh:
  polygon:
    outline: [[0, 0], [0.0001, 0], [0.4999, 0], [0.5, 0], [1, 0], [1, 1], [0, 1]]
    size: 0.25
equation: { diffusion: eps, velocity: [-y, x] }
boundary:
  - { on: all, dirichlet: 0 }
  - { on: all, where: y == 0, dirichlet: 'max(0, min(1, x/eps, (0.5 - x)/eps))' }
adapt: { estimator: equilibrated-flux, bisections: 1, maxUnknowns: 5000 }
