# fem solve examples/rival-gangs.yaml -o gangs.png -o gangs.apng
#
# Two gangs, u and v, each avoid the graffiti of the other, w and s, and so split the town between
# them. With `--set method=galerkin` the densities turn negative. From Fuest and Heydari (2024), "A
# cross-diffusion system modeling rivaling gangs: global existence of bounded solutions and FCT
# stabilization for numerical simulation", who run it to t = 1000.
title: Rival gangs
parameters: { D: 0.25, chi: 3 }
mesh: { rectangle: { x: [-6, 6], y: [-6, 6], cells: [32, 32], shape: quad } }
fields:
  u:
    initial: 0.1 + exp(-(x - 2)^2 - (y - 2)^2)
    diffusion: D
    taxis: [{ field: w, sensitivity: -chi }] # a negative sensitivity repels
  v:
    initial: 0.1 + exp(-(x + 2)^2 - (y + 2)^2)
    diffusion: D
    taxis: [{ field: s, sensitivity: -chi }]
  w: { initial: 0, reaction: 1, source: v/(1 + v), ode: galerkin }
  s: { initial: 0, reaction: 1, source: u/(1 + u), ode: galerkin }
method: fct
time: { end: 40 } # with no step, each is short enough to keep positivity
