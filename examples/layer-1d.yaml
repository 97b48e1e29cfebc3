# fem solve examples/layer-1d.yaml -o layer.png
# fem compare examples/layer-1d.yaml --methods galerkin,upwind,ilin-allen-southwell
#
# The smallest problem on which the Galerkin method oscillates: −eps u″ + u′ = 1 with zero ends, at a
# cell Péclet number of 5. docs/tutorial-1d.md explains why, and tries each cure.
title: A layer in 1D
parameters: { eps: 0.01 }
mesh:
  interval: { cells: 10 }
equation: { diffusion: eps, velocity: [1], source: 1 }
boundary:
  - { on: all, dirichlet: 0 }
method: galerkin
exact: x - (exp((x - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps))
