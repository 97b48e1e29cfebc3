# fem solve examples/smith-hutton.yaml -o turn.png -o turn.csv
# fem solve examples/smith-hutton.yaml --set parameters.Pe=1e6 -o turn.png
#
# Smith and Hutton (1982), Numerical Heat Transfer 5: a flow turns a steep profile through half a
# circle. At Pe = 100 the outlet has 1.940, 1.836, 1.627, 1.288, 0.869, 0.480, 0.209, 0.070 and 0.017
# at x = 0.1 to 0.9. As Pe grows it tends to the mirror image of the inlet.
title: Smith–Hutton
parameters: { Pe: 100 }
mesh:
  rectangle: { x: [-1, 1], y: [0, 1], cells: [100, 50], shape: quad }
element: { degree: 2 }
equation:
  diffusion: 1/Pe
  velocity: [2*y*(1 - x^2), -2*x*(1 - y^2)]
boundary:
  - { on: [left, top, right], dirichlet: 1 - tanh(10) }
  - { on: bottom, where: x < 0, dirichlet: 1 + tanh(10*(2*x + 1)) }
lines:
  - { name: outlet, from: [0, 0], to: [1, 0], points: 51 }
