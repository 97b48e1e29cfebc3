# fem solve examples/pollutant/pollutant.yaml -o pollutant.vtu -o pollutant.png
#
# A leak in a duct. The velocity comes from a VTU file on another mesh, as it would from a CFD run.
# The leak gives off 2 units a second, and all of it leaves through the outlet on the right.
title: A leak in a swirling duct flow
parameters: { rate: 2, width: 0.1 }
mesh:
  box: { x: [0, 4], cells: [32, 12, 12] }
equation:
  diffusion: 2e-3
  velocity: { file: flow.vtu, name: U }
  form: conservative             # an interpolated flow is never quite free of divergence
  source: rate*exp(-((x - 0.5)^2 + (y - 0.35)^2 + (z - 0.5)^2)/width^2)/(sqrt(pi)*width)^3
boundary:
  - { on: left, flux: 0 }        # clean water comes in
  - { on: [bottom, top, back, front], flux: 0 }
plot:
  slice: { axis: z, at: 0.5 }
