# fem solve examples/radiating-wall.yaml -o wall.png
#
# A nonlinear problem, in kelvin: a wall takes in 5 kW/m² on one side and radiates it away on the
# other, and its conductivity rises with the temperature. The radiating side settles at
# (300⁴ + q/(emissivity sigma))^(1/4) = 586.5 K.
title: Radiating wall
parameters: { q: 5000, emissivity: 0.8, sigma: 5.670374e-8 }
mesh:
  interval: { x: [0, 0.1], cells: 50 }
equation:
  diffusion: 0.5 + 0.002*u
boundary:
  - { on: left, neumann: q }
  - { on: right, neumann: emissivity*sigma*(300^4 - u^4) }
probes: [0, 0.1]
