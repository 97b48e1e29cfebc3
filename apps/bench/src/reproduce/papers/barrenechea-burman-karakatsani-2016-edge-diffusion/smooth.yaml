# Example 1 of Barrenechea, Burman and Karakatsani (2017). Their level l has 2^(l − 1) squares a side.
title: Smooth solution
parameters: { eps: 1e-6 }
mesh:
  rectangle: { cells: 16 }
equation:
  diffusion: eps
  velocity: [2, 1]
  reaction: 1
  source: manufactured
exact: sin(2*pi*x)*sin(2*pi*y)
boundary:
  - { on: all, dirichlet: 0 }
element: { quadrature: 9, errorQuadrature: 9 }
method: { name: edge-diffusion, gamma0: 3, p: 4 }
