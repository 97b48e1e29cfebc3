# Test 2 of Burman and Ern (2017), with squares of side 1/n.
title: Circular pulse
parameters: { n: 20 }
mesh:
  rectangle: { x: [-1, 1], cells: [2*n, n] }
equation:
  velocity: [y, -x]
exact: abs(hypot(x, y) - 0.5) <= 0.15
boundary:
  - { on: all, dirichlet: y < 1e-9 and abs(x + 0.5) < 0.15 }
method: { name: consistent-penalty, bounds: [0, 1], tau: 0.5/n, gamma: 1e-4/n }
nonlinear: { criterion: increment, tolerance: 1e-10 }
