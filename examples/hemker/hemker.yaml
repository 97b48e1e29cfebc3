# fem solve examples/hemker/hemker.yaml -o hemker.vtu -o hemker.png
#
# Hemker's problem: a hot cylinder in a uniform stream. The solution lies in [0, 1]. At x = 4 the
# layer that trails from the cylinder falls from 0.9 to 0.1 over a width of about 0.072. At degree 1
# this mesh smears it to twice that; --set element.degree=3 --set method=supg resolves it.
title: Hot cylinder in a stream
mesh: { file: hemker.msh }
equation:
  diffusion: 1e-4
  velocity: [1, 0]
boundary:
  - { on: inlet, dirichlet: 0 }
  - { on: cylinder, dirichlet: 1 }
lines:
  - { name: x = 4, from: [4, 0.7], to: [4, 1.3], points: 601 }
