export { assemble, assembleJacobian, assembleResidual } from './assemble.js';
export type { Assembled } from './assemble.js';
export { cellNumbers } from './cell-numbers.js';
export type { CellNumbers } from './cell-numbers.js';
export type { Cell } from './cell.js';
export { ofSolution } from './coefficient.js';
export type { Coefficient, Field, Points, Variable } from './coefficient.js';
export { dataFields } from './data-field.js';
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
export { CellFlow, lengthAlong } from './flow-length.js';
export { boundaryFluxes } from './fluxes.js';
export type { Fluxes } from './fluxes.js';
export { galerkinTerm } from './galerkin-term.js';
export type { GalerkinTermOptions } from './galerkin-term.js';
export { impliedBounds } from './implied-bounds.js';
export { meanOver, norms } from './integrals.js';
export type { Norms } from './integrals.js';
export { forEachCell, forEachFacet } from './loops.js';
export type { LoopOptions, Visitor } from './loops.js';
export { bindEquation } from './model.js';
export type { Model } from './model.js';
export { sampleAtDofs } from './nodal-values.js';
export { patternOfSets, setsAroundDofs } from './pattern.js';
export type { Pattern } from './pattern.js';
export { startingGuess } from './starting-guess.js';
export { StrongOperator } from './strong-operator.js';
export { galerkin, orNaN, systemFrame, systemOfTerms } from './system.js';
export type { Discretization, Interpretation } from './discretization.js';
export type { Degrees, Kernel, Term } from './term.js';
export { variesInTime } from './coefficient.js';
export { meanFluxes, stepFluxes } from './fluxes.js';
export type { WeightedLevel } from './fluxes.js';
export { modelAt } from './model.js';
export { massMatrix } from './parts.js';
export { timeLevels } from './time-levels.js';
export type { Part, TimeLevelOptions, TimeLevels } from './time-levels.js';
export { withOnly } from './model.js';
export { cellWithRule } from './cell-with-rule.js';
export { AXES } from './coefficient.js';
export { derivativeOf } from './coefficient.js';
export { sample } from './coefficient.js';
export { toField } from './coefficient.js';
export { NaturalCondition } from './boundary-term.js';
export { kindOn } from './boundary.js';
export { CoefficientError } from './coefficient.js';
export { patchMatrices } from './assemble.js';
export type { LocalSystem, Patch } from './patch.js';
export { PatchScales } from './patch-scales.js';
export { boundaryCorners, facetPatches, patchesOf, perSpace, vertexPatches } from './patches.js';
export type { Patches } from './patches.js';
export type { PatchTerm, Terms } from './term.js';
export { cellPattern } from './pattern.js';
export { assembleBlocks } from './blocks.js';
export type { BlockIntegral } from './blocks.js';
export type { Step, Stepping } from './step.js';
export { StepStorage } from './step-storage.js';
export { dataInTime, steppingOf, withStepping } from './step-terms.js';
