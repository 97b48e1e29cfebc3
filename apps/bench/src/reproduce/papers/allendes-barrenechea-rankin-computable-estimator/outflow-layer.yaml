# Example 1 of Allendes, Barrenechea and Rankin (2017).
title: Outflow layer
parameters: { eps: 1e-3 }
mesh:
  rectangle: { cells: 1 }
equation: { diffusion: eps, velocity: [2, 1], reaction: 1, source: manufactured }
exact: y*(1 - y)*(x - (exp((x - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps)))
boundary:
  - { on: all, dirichlet: 0 }
element: { quadrature: 19 }
adapt: { estimator: equilibrated-flux, bisections: 1, maxUnknowns: 5000 }
