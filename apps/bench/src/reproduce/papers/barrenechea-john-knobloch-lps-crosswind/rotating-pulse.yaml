# Example 2 of Barrenechea, John and Knobloch (2013).
title: Rotating pulse
mesh:
  rectangle: { cells: 32 }
equation:
  diffusion: 1e-8
  velocity: [-y, x]
boundary:
  - { on: [right, top], dirichlet: 0 }
  - { on: bottom, dirichlet: x > 1/3 and x < 2/3 }
method: { name: lps, crosswind: local, beta: 0.03 }
