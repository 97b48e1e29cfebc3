# Example 3 of Allendes, Barrenechea and Rankin (2017). The outline has a vertex at each kink of the data.
title: Interior layer
parameters: { eps: 1e-4 }
mesh:
  polygon:
    outline: [[0, 0], [1, 0], [1, 0.9999], [1, 1], [0, 1], [0, 0.7], [0, 0.6999]]
    size: 0.25
equation: { diffusion: eps, velocity: [cos(-pi/3), sin(-pi/3)] }
boundary:
  - { on: all, dirichlet: 'max(0, min(1, (y - (x < 0.5 ? 0.6999 : 0.9999))/eps))' }
adapt: { estimator: equilibrated-flux, bisections: 1, maxUnknowns: 5000 }
