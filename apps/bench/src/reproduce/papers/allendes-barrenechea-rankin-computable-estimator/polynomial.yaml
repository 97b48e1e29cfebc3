# A smooth problem on even meshes, for the effectivity of the estimator.
title: Polynomial
parameters: { eps: 1 }
mesh:
  rectangle: { cells: 8 }
equation: { diffusion: eps, velocity: [2, 1], reaction: 1, source: manufactured }
exact: x*(1 - x)*y*(1 - y)
boundary:
  - { on: all, dirichlet: 0 }
estimator: equilibrated-flux
