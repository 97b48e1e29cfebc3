# fem solve examples/cooled-plate.yaml -o plate.png
# fem converge examples/cooled-plate.yaml --levels 3
#
# The NAFEMS benchmark T4: a plate held at 100 °C along its bottom, insulated on the left, and
# cooled by air at 0 °C elsewhere. A series solution gives 18.2538 °C at the probe.
title: Cooled plate
parameters: { conductivity: 52, h: 750 }
mesh:
  rectangle: { x: [0, 0.6], y: [0, 1], cells: [24, 40], shape: quad }
equation:
  diffusion: conductivity
boundary:
  - { on: bottom, dirichlet: 100 }
  - { on: [right, top], robin: { coefficient: h, value: 0 } }
element: { degree: 2 }
probes: [[0.6, 0.2]]
