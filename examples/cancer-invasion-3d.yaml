# fem solve examples/cancer-invasion-3d.yaml -o cancer.png -o cancer.pvd
#
# The model of cancer-invasion.yaml in a cube, with a little diffusion, after Fuest, Heydari, Knobloch,
# Lankeit and Wick (2023), "Global existence of classical solutions and numerical simulations of a
# cancer invasion model". They take 32 cells a side: `--set mesh.box.cells=32`.
title: Cancer invasion in 3D
parameters: { mu: 1, chi: 1, eps: 0.2, alpha: 10 }
mesh: { box: { x: [0, 20], y: [0, 20], z: [0, 20], cells: 16, shape: hexahedron } }
fields:
  c: { initial: 1 - exp(-x^2 - y^2 - z^2)/2, reaction: p, ode: exponential }
  p: { initial: exp(-x^2 - y^2 - z^2)/2, reaction: 1/eps, source: u*c/eps, ode: exponential }
  u:
    initial: exp(-x^2 - y^2 - z^2)
    diffusion: 1/alpha
    taxis: [{ field: c, sensitivity: chi }]
    reaction: -mu*(1 - u)
method: fct
time: { end: 12, step: 1 }
plot: { slice: { axis: z, at: 0.5 } }
