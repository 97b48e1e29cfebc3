# fem solve examples/hemker/hemker-polygons.yaml -o polygons.vtu -o polygons.png
#
# Hemker's problem on polygons, each merged from about five triangles of hemker.msh, so that they
# still follow the cylinder. Discontinuous Galerkin has one polynomial on each, of a higher degree
# where the layers are. At x = 4 the layer falls from 0.9 to 0.1 over a width of about 0.072.
# No polygon resolves the layer on the cylinder's front, and the limiter takes most of the overshoot.
title: Hot cylinder on polygons
mesh: { file: hemker.msh, agglomerate: { cells: 2000 } }
equation:
  diffusion: 1e-4
  velocity: [1, 0]
boundary:
  - { on: inlet, dirichlet: 0 }
  - { on: cylinder, dirichlet: 1 }
element:
  degree: 'hypot(x, y) < 1.3 or (x > 0 and abs(abs(y) - 1) < 0.35) ? 4 : 1'
method: { name: dg, limiter: const-jump-mod }
lines:
  - { name: x = 4, from: [4, 0.7], to: [4, 1.3], points: 601 }
plot: { showMesh: true }
