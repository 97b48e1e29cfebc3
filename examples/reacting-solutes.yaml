# fem solve examples/reacting-solutes.yaml -o solutes.png
#
# Two streams enter a channel side by side, one with an acid and one with a base. They meet only by
# diffusion, and react fast to a salt: acid + base → salt. docs/tutorial-model.md builds this model.
title: Acid and base
parameters: { D: 2e-3, k: 50 }
mesh: { rectangle: { x: [0, 4], y: [0, 1], cells: [64, 32], shape: quad } }
fields:
  acid:
    initial: 0
    diffusion: D
    velocity: &flow [4*y*(1 - y), 0]
    reaction: k*base # the loss k·acid·base, as a rate times the field itself
    boundary: [{ on: left, dirichlet: y > 0.5 }]
  base:
    initial: 0
    diffusion: D
    velocity: *flow
    reaction: k*acid
    boundary: [{ on: left, dirichlet: y < 0.5 }]
  salt:
    initial: 0
    diffusion: D
    velocity: *flow
    source: k*acid*base
    boundary: [{ on: left, dirichlet: 0 }]
time: { end: 10, step: 0.2, scheme: backward-euler }
lines: [{ name: outlet, from: [4, 0], to: [4, 1] }]
