packages:
  - packages/*
  - apps/*
  - tooling/*
  - examples
ignoredBuiltDependencies:
  - koffi
onlyBuiltDependencies:
  - esbuild
