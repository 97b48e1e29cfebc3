# fem solve examples/adaptive-layer.yaml -o layer.png -o layer.vtu
#
# Example 1 of Allendes, Barrenechea and Rankin (2017), with a wider layer at x = 1. From two
# triangles the mesh is refined until the energy error is certain to be below the tolerance.
# layer.mesh.png shows the mesh, and layer.adapt.png the estimate and the error.
title: A boundary layer, to a guaranteed tolerance
parameters: { eps: 1e-2 }
mesh:
  rectangle: { cells: 1 }
equation:
  diffusion: eps
  velocity: [2, 1]
  reaction: 1
  source: manufactured
boundary:
  - { on: all, dirichlet: 0 }
exact: y*(1 - y)*(x - (exp((x - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps)))
method: afc
adapt: { estimator: equilibrated-flux, tolerance: 0.02 }
