# Example 1 of Amiri, Barrenechea, Georgoulis and Pryer, with the bounds that its solution has.
title: Anisotropic diffusion, smooth solution
parameters: { eps: 1e-6 }
mesh:
  voronoi: { cells: 256 }
equation:
  diffusion: [[100*eps, eps*cos(x)], [eps*cos(x), eps]]
  reaction: 1
  source: manufactured
exact: sin(8*pi*x)*sin(8*pi*y)
boundary:
  - { on: all, dirichlet: 0 }
method: { name: composite-dg, bounds: [-1, 1], penalty: diameter }
