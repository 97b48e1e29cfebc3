# Example 4 of de Frutos, García-Archilla, John and Novo (2014). The bodies turn clockwise.
title: Rotating bodies
mesh:
  rectangle: { cells: 25 }
equation: { diffusion: 1e-6, velocity: [y - 0.5, 0.5 - x] }
boundary:
  - { on: all, dirichlet: 0 }
method: supg
time:
  initial: >-
    (hypot(x - 0.5, y - 0.75) <= 0.15 and (abs(x - 0.5) >= 0.025 or y >= 0.85))
    + max(0, 1 - hypot(x - 0.5, y - 0.25)/0.15)
    + (1 + cos(pi*min(1, hypot(x - 0.25, y - 0.5)/0.15)))/4
  end: 2*pi
  step: 1e-10
  scheme: tr-ab2
adapt: { refineAbove: 1e-3 }
