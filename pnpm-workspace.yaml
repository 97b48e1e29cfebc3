packages:
  - packages/*
  - apps/*
  - tooling/*
  - examples
ignoredBuiltDependencies:
  - koffi
onlyBuiltDependencies:
  - esbuild
# The root's file:dist dependencies exist only in an install from git: see tooling/release/src/prepare.js.
overrides:
  'fem>@fem/cli': '-'
  'fem>@fem/adapt': '-'
  'fem>@fem/afc': '-'
  'fem>@fem/assembly': '-'
  'fem>@fem/bounds': '-'
  'fem>@fem/core': '-'
  'fem>@fem/dg': '-'
  'fem>@fem/expression': '-'
  'fem>@fem/fd': '-'
  'fem>@fem/io': '-'
  'fem>@fem/mesh': '-'
  'fem>@fem/mixed': '-'
  'fem>@fem/petsc': '-'
  'fem>@fem/plot': '-'
  'fem>@fem/problem': '-'
  'fem>@fem/solvers': '-'
  'fem>@fem/spaces': '-'
  'fem>@fem/stabilize': '-'
  'fem>@fem/systems': '-'
  'fem>@fem/time': '-'
