# Test 1 of Burman and Ern (2017). Their domain is only drawn; this is a quarter of the ring 0.1 < r < 1.
title: Layer in a ring
parameters: { width: 0.01, h: 0.045 }
mesh:
  polygon:
    size: h
    outline:
      [
        [1, 0],
        [0.99518, 0.09802],
        [0.98079, 0.19509],
        [0.95694, 0.29028],
        [0.92388, 0.38268],
        [0.88192, 0.4714],
        [0.83147, 0.55557],
        [0.77301, 0.63439],
        [0.70711, 0.70711],
        [0.63439, 0.77301],
        [0.55557, 0.83147],
        [0.4714, 0.88192],
        [0.38268, 0.92388],
        [0.29028, 0.95694],
        [0.19509, 0.98079],
        [0.09802, 0.99518],
        [0, 1],
        [0, 0.1],
        [0.07071, 0.07071],
        [0.1, 0],
      ]
equation:
  velocity: ['y/hypot(x, y)', '-x/hypot(x, y)']
exact: (1 + tanh((hypot(x, y) - 0.5)/width))/2
boundary:
  - on: all
    dirichlet: (1 + tanh((hypot(x, y) - 0.5)/width))/2
method: { name: consistent-penalty, tau: h/2, gamma: 1e-4*h }
nonlinear: { criterion: increment, tolerance: 1e-6 }
