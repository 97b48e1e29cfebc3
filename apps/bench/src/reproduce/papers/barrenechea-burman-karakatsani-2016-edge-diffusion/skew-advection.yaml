# Example 3 of Barrenechea, Burman and Karakatsani (2017), who do not state the size of the mesh.
title: Skew advection
mesh:
  rectangle: { cells: 24, diagonal: crossed }
equation:
  diffusion: 1e-5
  velocity: [cos(pi/3), sin(pi/3)]
boundary:
  - { on: all, dirichlet: 0 }
  - { on: [left, top], dirichlet: 1 }
method: { name: edge-diffusion, gamma0: 0.75, p: 4 }
