# Example 2 of Dong and Georgoulis, who do not state their rule. This is the finest that there is.
title: One cell of degree 30
parameters: { alpha: 100, outer: 2 }
mesh:
  rectangle: { x: [-1, 1], y: [-1, 1], cells: 3, shape: quad }
equation: { diffusion: 1, source: manufactured }
exact: exp(-alpha*(x^2 + y^2))
boundary:
  - { on: all, dirichlet: exp(-alpha*(x^2 + y^2)) }
element: { degree: 'hypot(x, y) < 0.1 ? 30 : outer', quadrature: 100, errorQuadrature: 100 }
method: { name: dg, space: total, condition: true }
