# Heydari, Knobloch and Wick (2024), section 6.2.
title: Cancer invasion
parameters: { mu: 1, chi: 1, eps: 0.2 }
mesh:
  rectangle: { x: [0, 20], y: [0, 20], cells: 32, shape: quad }
fields:
  c: { initial: 1 - exp(-x^2 - y^2)/2, reaction: p, ode: exponential }
  p: { initial: exp(-x^2 - y^2)/2, reaction: 1/eps, source: u*c/eps, ode: exponential }
  u:
    initial: exp(-x^2 - y^2)
    taxis: [{ field: c, sensitivity: chi }]
    reaction: -mu*(1 - u)
method: low-order
time: { end: 50, step: 1 }
probes: [[20, 20]]
