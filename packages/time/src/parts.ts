// What the steps of this package are made of, for those who write a θ-step of their own.
export { DEFAULT_STEP_COUNT } from './clock.js';
export { ImplicitPart, solvingFor } from './fct/implicit-part.js';
export type { FrozenStep, Solving } from './fct/implicit-part.js';
export { fctSettings } from './fct/methods.js';
export { FluxCorrectedStep } from './fct/step.js';
export { addToDiagonal, matrixSum, rowSums } from './matrices.js';
export { recover } from './memory.js';
export { impose, nodalStep, stepEnds } from './nodal-step.js';
export { recall } from './recall.js';
export { clipRounding, combine, sumOf } from './vectors.js';
