# fem solve examples/rotating-bodies.yaml -o bodies.apng -o bodies.png
# fem solve examples/rotating-bodies.yaml --set method=galerkin -o galerkin.png
#
# LeVeque's test, as in John and Schmeyer (2008): a slotted cylinder, a cone and a hump go once round
# the square, and should come back unchanged.
title: Rotating bodies
parameters: { n: 128, r: 0.15, slot: 0.025 }
mesh:
  rectangle: { cells: [n, n], shape: quad }
equation:
  diffusion: 1e-20
  velocity: [0.5 - y, x - 0.5]
boundary:
  - { on: all, dirichlet: 0 }
time:
  initial: >-
    (hypot(x - 0.5, y - 0.75) <= r and (abs(x - 0.5) >= slot or y >= 0.85))
    + max(0, 1 - hypot(x - 0.5, y - 0.25)/r)
    + (1 + cos(pi*min(1, hypot(x - 0.25, y - 0.5)/r)))/4
  end: 6.28
  step: 1e-3
method: { name: fct, variant: linear }
