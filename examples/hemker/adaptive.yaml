# fem solve examples/hemker/adaptive.yaml -o hemker.png
#
# Hemker's problem from a coarse mesh. Refinement finds the layers, and follows the circle. At x = 4
# the solution falls from 0.9 to 0.1 over a width of about 0.072.
title: Hot cylinder in a stream, on an adapted mesh
mesh:
  polygon:
    outline: [[-3, -3], [9, -3], [9, 3], [-3, 3]]
    names: [walls, outlet, walls, inlet]
    holes: [{ name: cylinder, circle: { center: [0, 0], radius: 1 } }]
    size: 0.4
equation:
  diffusion: 1e-4
  velocity: [1, 0]
boundary:
  - { on: inlet, dirichlet: 0 }
  - { on: cylinder, dirichlet: 1 }
element: { degree: 2 }
method: supg
adapt: { estimator: residual-l2, maxUnknowns: 80000 }
lines:
  - { name: x = 4, from: [4, 0.7], to: [4, 1.3], points: 601 }
