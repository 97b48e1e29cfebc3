# fem solve examples/obstacle.yaml -o obstacle.png -o obstacle.vtu
#
# A stream carries heat away from a hot post. The equation is
#   - div(diffusion grad u) + velocity . grad u + reaction u = source
title: A hot post in a stream

parameters:                      # named numbers, for use in any formula
  eps: 5e-3                      # at 1e-4 the layers are too thin for this mesh
  R: 0.15

mesh:                            # or { file: channel.msh }, or interval, rectangle, box
  polygon:
    outline: [[-1, -0.75], [2, -0.75], [2, 0.75], [-1, 0.75]]
    names: [wall, outlet, wall, inlet]       # one for each side
    holes:
      - { name: post, circle: { center: [0, 0], radius: R } }
    size: 0.012 + 0.06*abs(y)                # the edge length

equation:
  diffusion: eps
  velocity:                      # ideal flow round the post; or { file: flow.vtu, name: U }
    - 1 - R^2*(x^2 - y^2)/(x^2 + y^2)^2
    - -2*R^2*x*y/(x^2 + y^2)^2
  reaction: 0
  source: 0

boundary:                        # what is not named has no diffusive flux
  - { on: inlet, dirichlet: 0 }
  - { on: post, dirichlet: 1 }   # or neumann, robin, flux

element: { degree: 1 }
method: auto                     # at eps 1e-4, try galerkin or supg; "fem methods" lists all

probes: [[1, 0]]
lines:
  - { name: wake, from: [1, -0.3], to: [1, 0.3], points: 121 }
