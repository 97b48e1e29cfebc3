# Example 1 of Dong, Georgoulis and Pryer (2018).
title: Pure transport with a smooth solution
mesh:
  voronoi: { cells: 256 }
equation:
  velocity: [2 - y^2, 2 - x]
  reaction: 1 + (1 + x)*(1 + y)^2
  source: manufactured
exact: 1 + sin(pi*(1 + x)*(1 + y)^2/8)
boundary:
  - { on: [left, bottom], dirichlet: 1 + sin(pi*(1 + x)*(1 + y)^2/8) }
method: { name: recovered, output: broken }
