# Example 3 of Barrenechea, John and Knobloch (2013). It ends at the last step that does not pass t = 1.
title: Smooth solution in time
parameters: { n: 16, dt: n^-1.5 }
mesh:
  rectangle: { cells: n }
equation:
  diffusion: 1e-8
  velocity: [3, 2]
  reaction: 2
  source: manufactured
exact: exp(sin(2*pi*t))*sin(2*pi*x)*sin(2*pi*y)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: lps, tau0: 0.02, crosswind: local, beta: 0.1, semiImplicit: true }
time:
  initial: sin(2*pi*x)*sin(2*pi*y)
  step: dt
  end: dt*floor(1/dt + 1e-9)
  scheme: backward-euler
