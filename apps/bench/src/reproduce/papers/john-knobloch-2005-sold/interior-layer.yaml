# Example 2 of John and Knobloch (2005), on their Grid 1. Grid 2 has diagonal: right.
title: Interior layer
mesh:
  rectangle: { cells: 64, diagonal: left }
equation:
  diffusion: 1e-8
  velocity: [cos(-pi/3), sin(-pi/3)]
boundary:
  - { on: all, dirichlet: x < 1 and y > 0.7 }
method: supg
nonlinear: { tolerance: 1e-10 }
