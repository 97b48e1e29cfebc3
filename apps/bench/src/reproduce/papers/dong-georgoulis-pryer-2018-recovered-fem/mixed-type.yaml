# Example 4 of Dong, Georgoulis and Pryer (2018), on squares, which follow the jump along y = 0.
title: Parabolic above, hyperbolic below
mesh:
  rectangle: { x: [-1, 1], y: [-1, 1], cells: 16, shape: quad }
equation:
  diffusion: [[0, 0], [0, (y > 0)*x^2]]
  velocity: [1, 0]
  reaction: 1
exact: sin(pi*(1 + y)/2)*exp(-x - (y > 0)*pi^2*x^3/12)
boundary:
  - { on: [left, top], dirichlet: sin(pi*(1 + y)/2)*exp(-x - (y > 0)*pi^2*x^3/12) }
method: { name: recovered, parts: y > 0 }
