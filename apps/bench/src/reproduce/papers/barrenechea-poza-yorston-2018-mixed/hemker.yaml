# Example 6.3 of Barrenechea, Poza and Yorston (2018), on a mesh about as large as their level 2.
title: Hemker problem
mesh:
  polygon:
    outline: [[-3, -3], [9, -3], [9, 3], [-3, 3]]
    names: [bottom, outlet, top, inlet]
    holes: [{ name: disc, circle: { center: [0, 0], radius: 1 } }]
    size: min(0.11, 0.025 + 0.15*(hypot(x, y) - 1))
equation:
  diffusion: 1e-4
  velocity: [1, 0]
boundary:
  - { on: inlet, dirichlet: 0 }
  - { on: disc, dirichlet: 1 }
method: mixed
lines: [{ name: inner, from: [4, 0], to: [4, 3], points: 1201 }]
