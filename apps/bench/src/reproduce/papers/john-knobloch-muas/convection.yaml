# Example 2 of John and Knobloch (2021), on a mesh that is not Delaunay.
title: Dominant convection
mesh:
  rectangle: { cells: 20, shift: 0.5 }
equation:
  diffusion: 1e-2
  velocity: [cos(-pi/3), sin(-pi/3)]
boundary:
  - { on: all, dirichlet: 1 }
  - { on: [right, bottom], dirichlet: 0 }
method: { name: afc, limiter: muas }
