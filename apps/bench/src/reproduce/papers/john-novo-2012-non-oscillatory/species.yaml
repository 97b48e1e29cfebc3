# Example 3 of John and Novo (2012). They do not say whether the rim of the inlet belongs to it; here it does.
title: Transport of a species
mesh:
  box: { cells: 16, shape: hexahedron }
equation:
  diffusion: 1e-6
  velocity: [1, -1/4, -1/8]
  # 1 within 0.1 of the line from the middle of the inlet along the flow.
  reaction: >-
    x^2 + (y - 11/16)^2 + (z - 11/16)^2 - (x - (y - 11/16)/4 - (z - 11/16)/8)^2/(1 + 1/16 + 1/64) <= 0.1^2
boundary:
  - { on: all, where: not (x == 1 and y > 3/8 and y < 4/8 and z > 4/8 and z < 5/8), dirichlet: 0 }
  - on: left
    where: y > 5/8 and y < 6/8 and z > 5/8 and z < 6/8
    dirichlet: 't <= 1 ? sin(pi*t/2) : t <= 2 ? 1 : sin(pi*(t - 1)/2)'
method: { name: finite-difference, convection: weno }
time: { initial: 0, end: 3, step: 1e-3 }
probes: [[1, 7/16, 9/16]]
