# Example 1 of Dong and Georgoulis. The layers reach into the large cells, which need the fine rule.
title: Reaction layers
parameters: { eps: 1e-5, p: 1, s: sqrt(eps), l: 0.9*p*s }
mesh:
  rectangle: { x: [-1, l - 1, 1 - l, 1], y: [-1, l - 1, 1 - l, 1], shape: quad }
equation: { diffusion: eps, reaction: 1, source: manufactured }
exact: (1 - exp((x - 1)/s) - exp((-x - 1)/s))*(1 - exp((y - 1)/s) - exp((-y - 1)/s))
boundary:
  - { on: all, dirichlet: 0 }
element: { degree: p, quadrature: 100, errorQuadrature: 100 }
method: { name: dg, space: total, condition: true }
