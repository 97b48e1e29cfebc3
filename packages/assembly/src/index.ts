export { assemble, assembleJacobian, assembleResidual } from './assemble.js';
export type { Assembled } from './assemble.js';
export { assembleBlocks } from './blocks.js';
export type { BlockIntegral } from './blocks.js';
export { cellNumbers } from './cell-numbers.js';
export type { CellNumbers } from './cell-numbers.js';
export type { Cell } from './cell.js';
export { CoefficientError, ofSolution } from './coefficient.js';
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
export type { ErrorNormOptions, Errors } from './errors.js';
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
export { measuresOf } from './measures.js';
export { bindEquation } from './model.js';
export type { Model } from './model.js';
export { sampleAtDofs } from './nodal-values.js';
export { massMatrix } from './galerkin-pieces.js';
export type { LocalSystem, Patch } from './patch.js';
export { facetPatches, vertexPatches } from './patches.js';
export type { Patches } from './patches.js';
export { pointwise } from './point-buffer.js';
export type { Step } from './step.js';
export { StrongOperator } from './strong-operator.js';
export { galerkin, systemOfTerms } from './system.js';
export type { Degrees, Kernel, PatchTerm, Term, Terms } from './term.js';
