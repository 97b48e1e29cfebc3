// What the steps of this package are made of, for those who write a θ-step of their own.
export { ImplicitPart, solvingFor } from './fct/implicit-part.js';
export type { FrozenStep, Solving } from './fct/implicit-part.js';
export { fctSettings } from './fct/methods.js';
export { rowSums } from './fct/operator.js';
export { FluxCorrectedStep } from './fct/step.js';
export { recover } from './memory.js';
export { impose, nodalStep } from './nodal-step.js';
export { recall } from './recall.js';
export { clipRounding, combine, sumOf } from './vectors.js';
