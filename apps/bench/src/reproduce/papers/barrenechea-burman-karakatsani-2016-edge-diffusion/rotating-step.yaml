# Example 2 of Barrenechea, Burman and Karakatsani (2017), who do not state the size of the mesh.
title: Rotating step
mesh:
  rectangle: { cells: 32 }
equation:
  diffusion: 1e-5
  velocity: [-y, x]
boundary:
  - { on: [bottom, right], dirichlet: x <= 0.5 }
method: { name: edge-diffusion, gamma0: 1, p: 4 }
