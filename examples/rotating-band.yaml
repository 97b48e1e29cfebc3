# fem solve examples/rotating-band.yaml -o band.png
# fem mesh examples/rotating-band.yaml -o mesh.png
# fem compare examples/rotating-band.yaml --methods oriented-supg,supg,afc
#
# Lamač (2017), "Adaptive methods for singularly perturbed partial differential equations", Example 2:
# a rotating flow carries a band, and a source in the band adds to it. The mesh follows the flow, so
# oriented-supg keeps the edges of the band sharp and never falls below 0; supg undershoots.
# j = 3, 6, 12, 24 and 48 give the meshes of the thesis, with 72, 284, 1124, 4498 and 17956 cells.
title: Rotating band
parameters: { eps: 1e-5, j: 12, X: sqrt(2)/20, Y: 7*X }
mesh:
  streamline-mesh:
    x: [X, Y]
    y: [X, Y]
    spacing: 1/(5*j)
    through: [[7/30/sqrt(2), 7/30/sqrt(2)], [11/30/sqrt(2), 11/30/sqrt(2)]] # the edges of the band
equation:
  diffusion: eps
  velocity: [-y, x]
  source: abs(hypot(x, y) - 0.3) <= 1/15
boundary:
  - { on: all, dirichlet: 0 }
  - { on: bottom, dirichlet: "abs(hypot(x, y) - 0.3) <= 1/15 + 1e-5" }
method: oriented-supg
