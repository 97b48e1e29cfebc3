# Example 6.2 of Barrenechea, Poza and Yorston (2018).
title: Skew advection
mesh:
  rectangle: { cells: 64 }
equation:
  diffusion: 1e-4
  velocity: [1/sqrt(5), 2/sqrt(5)]
boundary:
  - { on: [right, bottom], dirichlet: 0 }
  - { on: [left, top], dirichlet: 1 }
method: mixed
lines:
  - { name: inner, from: [0, 0.5], to: [1, 0.5], points: 1281 }
  - { name: outflow, from: [0.7, 0], to: [0.7, 1], points: 1281 }
