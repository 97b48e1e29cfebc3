# Example 5.6 of Barrenechea, Georgoulis, Pryer and Veeser, who do not state the source.
title: Anisotropic diffusion, cubic reaction
parameters: { eps: 1e-5, cross: 99*sqrt(3)/4 }
mesh:
  polygon:
    outline: [[0, 0], [1, 0], [1, 1], [0, 1]]
    holes: [{ name: hole, outline: [[4/9, 4/9], [5/9, 4/9], [5/9, 5/9], [4/9, 5/9]] }]
    size: 0.02
equation:
  diffusion: [[75.25*eps, cross*eps], [cross*eps, 25.75*eps]]
  reaction: u^2
boundary:
  - { on: all, dirichlet: 0 }
  - { on: hole, dirichlet: 2 }
method: { name: bound-preserving, bounds: [0, 2] }
