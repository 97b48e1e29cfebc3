# fem mesh examples/radial-sink.yaml -o mesh.png
# fem converge examples/radial-sink.yaml --levels 4
#
# Lamač (2017), "Adaptive methods for singularly perturbed partial differential equations", Example 1:
# a flow towards (1, 1), with layers where it leaves. The spacing and the step are formulas here. They
# put N + 1 rays on each inflow side and cut them into 2N, 2N − 2, … pieces, which makes 4N² cells.
title: Radial sink
parameters: { eps: 1e-2, N: 12 }
mesh:
  streamline-mesh:
    x: [0, 0.9]
    y: [0, 0.9]
    spacing: 0.9/N*max(1 - x, 1 - y)/hypot(1 - x, 1 - y)
    step: 0.45/N*hypot(1 - x, 1 - y)/min(1 - x, 1 - y)
equation:
  diffusion: eps
  velocity: [(1 - x)/2, (1 - y)/2]
  source: manufactured
boundary:
  - { on: all, dirichlet: 0 }
element: { quadrature: 9 } # the source has layers
method: { name: oriented-supg }
exact: x*y*(1 - exp(0.05*(x - 0.9)/eps))*(1 - exp(0.05*(y - 0.9)/eps))
