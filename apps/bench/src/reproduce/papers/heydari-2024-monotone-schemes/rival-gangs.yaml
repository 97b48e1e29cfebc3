# Fuest and Heydari (2024), section 6. Their field z is s here.
title: Rival gangs
parameters: { D: 0.25, chi: 3 }
mesh: { rectangle: { x: [-6, 6], y: [-6, 6], cells: [32, 32], shape: quad } }
fields:
  u:
    initial: 0.1 + exp(-(x - 2)^2 - (y - 2)^2)
    diffusion: D
    taxis: [{ field: w, sensitivity: -chi }]
  v:
    initial: 0.1 + exp(-(x + 2)^2 - (y + 2)^2)
    diffusion: D
    taxis: [{ field: s, sensitivity: -chi }]
  w: { initial: 0, reaction: 1, source: v/(1 + v), ode: galerkin }
  s: { initial: 0, reaction: 1, source: u/(1 + u), ode: galerkin }
method: fct
time: { end: 30, step: 1 }
