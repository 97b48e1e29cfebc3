# fem solve examples/gaussian-peak.yaml -o peak.png
#
# Example 2 of Dong and Georgoulis (2021): a narrow peak on nine squares, with degree 30 in the middle
# one and 2 in the others. The robust penalty is 61.69 between them. With --set method.penalty=classical
# it is 5580, and the condition number is ten times as large.
title: One cell of degree 30
parameters: { alpha: 100, outer: 2 }
mesh:
  rectangle: { x: [-1, 1], y: [-1, 1], cells: 3, shape: quad }
equation: { diffusion: 1, source: manufactured }
exact: exp(-alpha*(x^2 + y^2))
boundary:
  - { on: all, dirichlet: exp(-alpha*(x^2 + y^2)) }
element:
  degree: 'hypot(x, y) < 0.1 ? 30 : outer'
  quadrature: 74 # the tail of the peak reaches into the cells of low degree
  errorQuadrature: 74
method: { name: dg, space: total, condition: true }
