# John and Schmeyer (2008), section 7.2. The source is steep within a cell, hence the rules of 9 × 9 points.
title: Pulsing hump
parameters: { eps: 1e-6 }
mesh:
  rectangle: { cells: 128, shape: quad }
equation:
  diffusion: eps
  velocity: [2, 3]
  reaction: 1
  source: manufactured
exact: 16*sin(pi*t)*x*(1 - x)*y*(1 - y)*(1/2 + atan(2/sqrt(eps)*(0.25^2 - (x - 0.5)^2 - (y - 0.5)^2))/pi)
boundary:
  - { on: all, dirichlet: 0 }
element: { quadrature: 17, errorQuadrature: 17 }
method: { name: supg, tau: klr }
time: { initial: 0, end: 2, step: 1e-3 }
