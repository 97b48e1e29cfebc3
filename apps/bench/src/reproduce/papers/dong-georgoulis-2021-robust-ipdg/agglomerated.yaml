# Example 3 of Dong and Georgoulis, who give neither their domain nor their partition of a finer mesh.
title: Ragged polygons
mesh:
  polygon: { outline: [[-1, -1], [1, -1], [1, 1], [-1, 1]], size: 0.04 }
  agglomerate: { cells: 37 }
equation: { diffusion: 1, source: manufactured }
exact: sin(pi*x)*sin(pi*y)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: dg, condition: true }
plot: { showMesh: true }
