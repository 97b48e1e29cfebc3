# fem converge examples/manufactured.yaml --levels 4
# fem converge examples/manufactured.yaml --set element.degree=3
#
# Choose a solution, and fem derives the source that goes with it. The errors then show the order of
# the method: the degree plus 1 in L2, and the degree in H1.
mesh:
  rectangle: { cells: [4, 4] }
equation:
  diffusion: [[1 + x, 0.2], [0.2, 1]]
  velocity: [-y, x]
  reaction: 1
  source: manufactured
exact: sin(pi*x)*sin(2*pi*y)
boundary:
  - { on: all, dirichlet: 0 }
element: { degree: 2 }
method: supg
