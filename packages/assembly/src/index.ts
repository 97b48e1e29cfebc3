export {
  assemble,
  assembleJacobian,
  assembleResidual,
  equationsOfLoop,
  patchMatrices,
} from './assemble.js';
export type { Assembled } from './assemble.js';
export { assembleBlocks } from './blocks.js';
export type { BlockIntegral } from './blocks.js';
export { NaturalCondition } from './boundary-term.js';
export { kindOn } from './boundary.js';
export { cellNumbers } from './cell-numbers.js';
export type { CellNumbers } from './cell-numbers.js';
export { cellWithRule } from './cell-with-rule.js';
export type { Cell } from './cell.js';
export {
  AXES,
  CoefficientError,
  derivativeOf,
  ofSolution,
  sample,
  toField,
  variesInTime,
} from './coefficient.js';
export type { Coefficient, Field, Points, Variable } from './coefficient.js';
export { dataFields } from './data-field.js';
export type { Discretization, Interpretation, Measures, OwnUnknowns } from './discretization.js';
export { measureDivergence } from './divergence.js';
export type { Divergence } from './divergence.js';
export type {
  BoundaryCondition,
  Coefficients,
  Equation,
  Groups,
  RegionCoefficients,
} from './equation.js';
export { errors } from './errors.js';
export type { ErrorOptions, Errors } from './errors.js';
export { FacetRules } from './facet-rules.js';
export { CellFlow, lengthAlong } from './flow-length.js';
export { boundaryFluxes, fluxesOfFacets, meanFluxes, stepFluxes } from './fluxes.js';
export type { Fluxes, WeightedLevel } from './fluxes.js';
export { galerkinTerm } from './galerkin-term.js';
export type { GalerkinTermOptions } from './galerkin-term.js';
export { impliedBounds } from './implied-bounds.js';
export { meanOver, norms } from './integrals.js';
export type { Norms } from './integrals.js';
export type { Collector, Loop } from './local-systems.js';
export { forEachCell, forEachFacet } from './loops.js';
export type { LoopOptions, Visitor } from './loops.js';
export { iterateOn, measuresOf } from './measures.js';
export { bindEquation, modelAt, withOnly } from './model.js';
export type { Model } from './model.js';
export { sampleAtDofs } from './nodal-values.js';
export { massMatrix } from './galerkin-pieces.js';
export { PatchScales } from './patch-scales.js';
export type { LocalSystem, Patch } from './patch.js';
export { boundaryCorners, facetPatches, patchesOf, vertexPatches } from './patches.js';
export type { Patches } from './patches.js';
export { cellPattern, setsAroundDofs } from './pattern.js';
export type { Pattern } from './pattern.js';
export { perSpace } from './per-space.js';
export { PointBuffer, pointwise } from './point-buffer.js';
export { startingGuess } from './starting-guess.js';
export { StepStorage } from './step-storage.js';
export { dataInTime, steppingOf, withStepping } from './step-terms.js';
export type { Step, Stepping } from './step.js';
export { StrongOperator } from './strong-operator.js';
export { galerkin, orNaN, systemFrame, systemOfTerms } from './system.js';
export type { Degrees, Kernel, PatchTerm, Term, Terms } from './term.js';
export { timeLevels } from './time-levels.js';
export type { Part, TimeLevelOptions, TimeLevels } from './time-levels.js';
