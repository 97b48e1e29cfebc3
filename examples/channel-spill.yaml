# fem solve examples/channel-spill.yaml -o spill.pvd -o spill.apng -o spill.csv -o spill.png
#
# For the first 10 s, 0.5 kg/s of a chemical leaks into a river upstream of a bridge pier. It decays
# slowly as it drifts past a water intake. Lengths are in metres; u is in kg/m².
title: A spill in a channel
parameters: { speed: 0.8, R: 2, rate: 0.5, duration: 10, spread: 1, decay: 0.002 }
mesh:
  polygon:
    outline: [[-20, -8], [40, -8], [40, 8], [-20, 8]]
    names: [bank, outlet, bank, inlet]
    holes: [{ name: pier, circle: { center: [0, 0], radius: R } }]
    size: 0.3 + 0.05*abs(y)
equation:
  diffusion: 0.005
  velocity:
    - speed*(1 - R^2*(x^2 - y^2)/(x^2 + y^2)^2)
    - -speed*2*R^2*x*y/(x^2 + y^2)^2
  reaction: decay
  source: rate*(t < duration)*exp(-((x + 14)^2 + (y - 0.5)^2)/spread^2)/(pi*spread^2)
  form: conservative
boundary:
  - { on: [inlet, pier], flux: 0 }
time: { end: 100 }               # no step: fem takes one that keeps u positive
probes: [[25, 1]]                # the intake
