# Example 5.2 of Barrenechea, Georgoulis, Pryer and Veeser. Their mesh is only drawn; this one also has one obtuse triangle.
title: An obtuse mesh
mesh: { file: obtuse.msh, refine: 3 }
equation:
  diffusion: 1e-5
  reaction: 1
  source: manufactured
exact: sin(pi*(x + 1)/2)*sin(pi*y)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: bound-preserving, bounds: [0, 1] }
