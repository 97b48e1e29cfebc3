# Example 3 of Barrenechea, John and Knobloch (2017), who do not state the size of the mesh.
title: Interior and boundary layers
mesh:
  rectangle: { cells: 16, shift: 0.5 }
equation:
  diffusion: 1e-8
  velocity: [cos(-pi/3), sin(-pi/3)]
boundary:
  - { on: all, dirichlet: x < 1 and y > 0.7 }
method: { name: afc, limiter: bjk }
lines: [{ name: across, from: [0, 0.25], to: [0.75, 0.25], points: 751 }]
