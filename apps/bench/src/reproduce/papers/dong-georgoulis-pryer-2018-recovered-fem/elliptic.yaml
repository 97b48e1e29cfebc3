# Example 2 of Dong, Georgoulis and Pryer (2018).
title: A non-symmetric elliptic problem
mesh:
  voronoi: { cells: 256 }
equation:
  diffusion: 1
  velocity: [1 - y, 1 - x]
  reaction: 2
  source: manufactured
exact: sin(pi*x)*sin(pi*y)
boundary:
  - { on: all, dirichlet: 0 }
method: recovered
