# fem solve examples/interior-layer.yaml -o afc.png
# fem solve examples/interior-layer.yaml --set method=supg -o supg.png
#
# The test of Hughes, Mallet and Mizukami (1986): a skew flow carries a step into the square. The
# solution lies in [0, 1]. AFC keeps to that, and SUPG overshoots to 1.63.
parameters: { n: 64, eps: 1e-8 }
mesh:
  rectangle: { cells: [n, n] }
equation:
  diffusion: eps
  velocity: [cos(-pi/3), sin(-pi/3)]
boundary:
  - { on: all, dirichlet: x < 1 and y > 0.7 }
