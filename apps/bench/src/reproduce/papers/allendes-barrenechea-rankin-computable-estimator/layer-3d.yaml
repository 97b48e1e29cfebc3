# Example 6 of Allendes, Barrenechea and Rankin (2017). The first mesh is only drawn there.
title: Outflow layer in 3D
parameters: { eps: 1e-3 }
mesh:
  box: { cells: 2 }
equation: { diffusion: eps, velocity: [1, 0, 0], source: manufactured }
exact: y*z*(1 - y)*(1 - z)*(x - (exp((x - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps)))
boundary:
  - { on: all, dirichlet: 0 }
adapt: { estimator: equilibrated-flux, bisections: 1, maxUnknowns: 5000 }
