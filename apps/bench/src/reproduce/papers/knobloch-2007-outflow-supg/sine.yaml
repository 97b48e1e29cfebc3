# Example 3 of Knobloch (2007). `exact` is the limit of no diffusion.
title: Outflow layers of a sine
parameters: { b1: cos(pi/3), b2: -sin(pi/3) }
mesh:
  rectangle: { cells: 20, diagonal: chessboard }
equation:
  diffusion: 1e-7
  velocity: [b1, b2]
exact: (x < 1 and y > 0)*sin(pi*(b2*x - b1*y)/(b2 - b1))
boundary:
  - { on: all, dirichlet: sin(pi*(b2*x - b1*y)/(b2 - b1)) }
  - { on: [right, bottom], dirichlet: 0 }
method: { name: supg, tau: outflow }
