# Example 1 of Barrenechea, Burman and Karakatsani (2017), on the blended method.
title: Skew convection
mesh:
  rectangle: { cells: 40 }
equation:
  diffusion: 1e-5
  velocity: [cos(pi/3), sin(pi/3)]
boundary:
  - { on: all, dirichlet: 0 }
  - { on: left, dirichlet: 1 }
method: { name: blended-lps, c0: 0.25, p: 15 }
lines: [{ name: across, from: [0, 0.9], to: [1, 0.9], points: 1001 }]
