# John and Schmeyer (2008), section 7.1. They print 0.0225 for the slot's half-width; their tables need 0.025.
title: Rotating bodies
parameters: { r: 0.15, slot: 0.025 }
mesh:
  rectangle: { cells: 128, shape: quad }
equation:
  diffusion: 1e-20
  velocity: [0.5 - y, x - 0.5]
boundary:
  - { on: all, dirichlet: 0 }
element: { errorQuadrature: 5 }
method: { name: supg, tau: klr }
time:
  initial: >-
    (hypot(x - 0.5, y - 0.75) <= r and (abs(x - 0.5) >= slot or y >= 0.85))
    + max(0, 1 - hypot(x - 0.5, y - 0.25)/r)
    + (1 + cos(pi*min(1, hypot(x - 0.25, y - 0.5)/r)))/4
  end: 6.28
  step: 1e-3
