# Example 3 of Barrenechea, Burman and Karakatsani (2017), on the blended method.
title: Two inner layers
mesh:
  rectangle: { cells: 64 }
equation:
  diffusion: 1e-5
  velocity: [1, 0]
  source: 16*(1 - 2*x)*(max(abs(x - 0.5), abs(y - 0.5)) <= 0.25)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: blended-lps, c0: 0.4, p: 8 }
