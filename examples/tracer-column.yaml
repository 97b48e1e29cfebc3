# fem solve examples/tracer-column.yaml -o column.png -o column.csv
#
# A tracer is fed into a long column of soil from t = 0 on. Ogata and Banks (1961) give the exact
# front; column.history.csv holds the breakthrough curve at the probe.
title: Tracer column
parameters: { v: 1, D: 0.01 }
mesh:
  interval: { x: [0, 2], cells: 400 }
equation:
  diffusion: D
  velocity: [v]
boundary:
  - { on: left, dirichlet: 1 }
time: { initial: 0, end: 1, step: 0.002 }
exact: (erfc((x - v*t)/sqrt(4*D*t)) + exp(x*v/D)*erfc((x + v*t)/sqrt(4*D*t)))/2
probes: [0.9]
