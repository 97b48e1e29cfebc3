# Fuest, Heydari, Knobloch, Lankeit and Wick (2023), section 4.
title: Cancer invasion with diffusion
parameters: { mu: 1, chi: 1, eps: 0.2 }
mesh:
  rectangle: { x: [0, 20], y: [0, 20], cells: 32, shape: quad }
fields:
  u:
    initial: exp(-x^2 - y^2)
    diffusion: 0.1
    taxis: [{ field: c, sensitivity: chi }]
    reaction: -mu*(1 - u)
  c: { initial: 1 - exp(-x^2 - y^2)/2, reaction: p, ode: galerkin }
  p: { initial: exp(-x^2 - y^2)/2, reaction: 1/eps, source: u*c/eps, ode: galerkin }
method: galerkin
time: { end: 35, step: 1 }
