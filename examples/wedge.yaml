# fem solve examples/wedge.yaml -o wedge.png
# fem solve examples/wedge.yaml --set method=matched-expansion -o expansion.png
#
# Lamač (2017), section 1.4: a flow leaves through a corner of 180°/m, where two layers meet. The mesh
# resolves them, so the reported error is that of the expansion. It tends to 1.83 eps for m = 3.
title: Wedge
parameters: { eps: 0.02, m: 3, half: tan(pi/(2*m)) }
mesh:
  polygon:
    outline: [[0, half], [0, -half], [1, 0]]
    size: eps/sin(pi/(2*m))/2 + (half*(1 - x) - abs(y))/3
equation: { diffusion: eps, velocity: [1, 0], source: 1 }
boundary:
  - { on: all, dirichlet: 0 }
element: { degree: 3 }
method: galerkin
exact: matched-expansion
