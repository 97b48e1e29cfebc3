# fem solve examples/rotating-front.yaml -o front.apng -o front.png
#
# Example 5 of de Frutos, García-Archilla, John and Novo (2014), with coarser thresholds. A front
# enters from the left and turns about the origin. Cells are bisected ahead of it and merged behind
# it; front.mesh.png shows the last mesh, and front.adapt.png the cells against time.
title: A front on a mesh that follows it
mesh:
  rectangle: { cells: 12 }
equation:
  diffusion: 1e-5
  velocity: [y, -x]
boundary:
  - { on: top, dirichlet: 0 }
  - { on: left, dirichlet: 1 }
time: { end: 1 }
method: { name: fct, variant: linear }
adapt: { refineAbove: 2e-3, maxLevel: 6 }
