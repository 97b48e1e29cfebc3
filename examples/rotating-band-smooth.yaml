# fem solve examples/rotating-band-smooth.yaml
# fem solve examples/rotating-band-smooth.yaml --set method.layerCorrection=general
# fem solve examples/rotating-band-smooth.yaml --set element.degree=2
#
# The flow and the meshes of rotating-band.yaml, with an exact solution that has two outflow layers.
# Tables 3.4 and 3.5 of Lamač (2017) give the largest nodal error as 2.025e-2 for degree 1, and
# 1.732e-2 for degree 2.
title: Rotating flow with outflow layers
parameters: { eps: 1e-3, j: 12, X: sqrt(2)/20, Y: 7*X }
mesh:
  streamline-mesh: { x: [X, Y], y: [X, Y], spacing: 1/(5*j) }
equation:
  diffusion: eps
  velocity: [-y, x]
  source: manufactured
boundary:
  - { on: all, dirichlet: 0 }
element: { quadrature: 9 } # the source has layers
method: { name: oriented-supg }
exact: (Y - x)*(y - X)*(1 - exp(y*(X - x)/eps))*(1 - exp(x*(y - Y)/eps))
