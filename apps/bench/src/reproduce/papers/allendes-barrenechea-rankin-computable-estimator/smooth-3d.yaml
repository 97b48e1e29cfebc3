# Example 5 of Allendes, Barrenechea and Rankin (2017). The first mesh is only drawn there.
title: Smooth, in 3D
mesh:
  box: { cells: 2 }
equation: { diffusion: 0.1, velocity: [1, 1, 1], reaction: 1, source: manufactured }
exact: x*y*z*(1 - x)*(1 - y)*(1 - z)
boundary:
  - { on: all, dirichlet: 0 }
adapt: { estimator: equilibrated-flux, bisections: 1, maxUnknowns: 5000 }
