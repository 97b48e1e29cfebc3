# fem solve examples/cancer-invasion.yaml -o cancer.png -o cancer.apng
#
# Cancer cells u make an enzyme p that breaks down the tissue c, and climb the gradient that this
# leaves. They do not diffuse, so their front is steep: with `--set method=galerkin` it oscillates and
# the run breaks down. From Heydari, Knobloch and Wick (2024), "Flux-corrected transport stabilization
# of an evolutionary cross-diffusion cancer invasion model".
title: Cancer invasion
parameters: { mu: 1, chi: 1, eps: 0.2 }
mesh: { rectangle: { x: [0, 20], y: [0, 20], cells: [32, 32], shape: quad } }
fields:
  c: { initial: 1 - exp(-x^2 - y^2)/2, reaction: p, ode: exponential }
  p: { initial: exp(-x^2 - y^2)/2, reaction: 1/eps, source: u*c/eps, ode: exponential }
  u:
    initial: exp(-x^2 - y^2)
    taxis: [{ field: c, sensitivity: chi }]
    reaction: -mu*(1 - u) # logistic growth
method: fct
time: { end: 20, step: 0.5 }
lines: [{ name: diagonal, from: [0, 0], to: [20, 20], points: 129 }]
