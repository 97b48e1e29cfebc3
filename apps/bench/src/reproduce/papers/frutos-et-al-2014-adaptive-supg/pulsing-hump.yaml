# Example 2 of de Frutos, García-Archilla, John and Novo (2014).
title: Pulsing hump
parameters: { eps: 1e-3 }
mesh:
  rectangle: { cells: 32, shape: quad }
equation: { diffusion: eps, velocity: [2, 3], reaction: 1, source: manufactured }
exact: 16*sin(pi*t)*x*(1 - x)*y*(1 - y)*(1/2 + atan(2/sqrt(eps)*(0.25^2 - (x - 0.5)^2 - (y - 0.5)^2))/pi)
boundary:
  - { on: all, dirichlet: 0 }
element: { quadrature: 17, errorQuadrature: 17 }
method: supg
# The paper's step is 1e-3; the error in space is far the larger.
time: { end: 0.5, step: 1e-2 }
estimator: supg-norm
