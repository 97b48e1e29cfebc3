# Example 2 of Barrenechea, Burman and Karakatsani (2017), on the blended method.
title: Rotating profiles
mesh:
  rectangle: { cells: 80 }
equation:
  diffusion: 1e-5
  velocity: [-y, x]
boundary:
  - { on: [right, top], dirichlet: 0 }
  - on: bottom
    dirichlet: (x > 0.15 and x < 0.45) + (x > 0.55 and x < 0.85)*cos(10*pi*(x - 0.7)/3)^2
method: { name: blended-lps, c0: 0.2, p: 10 }
