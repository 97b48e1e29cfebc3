# Example 2 of Frerichs and John. Their coarse mesh of 259 triangles is only drawn; this one is like it.
title: Hemker
mesh:
  polygon:
    outline: [[-3, -3], [9, -3], [9, 3], [-3, 3]]
    names: [wall, outlet, wall, inlet]
    holes: [{ name: cylinder, circle: { center: [0, 0], radius: 1 } }]
    size: 0.8
  refine: 2
equation:
  diffusion: 1e-8
  velocity: [1, 0]
boundary:
  - { on: inlet, dirichlet: 0 }
  - { on: cylinder, dirichlet: 1 }
method: { name: dg, penalty: facet-size }
