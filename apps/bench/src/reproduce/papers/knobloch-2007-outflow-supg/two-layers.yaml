# Example 2 of Knobloch (2007). `exact` is the limit of no diffusion.
title: Two outflow layers
mesh:
  rectangle: { cells: 20 }
equation:
  diffusion: 1e-7
  velocity: [cos(pi/3), -sin(pi/3)]
exact: x < 1 and y > 0
boundary:
  - { on: all, dirichlet: 1 }
  - { on: [right, bottom], dirichlet: 0 }
method: { name: supg, tau: outflow }
