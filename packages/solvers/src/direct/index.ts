export type { DirectOptions, DirectStatistics } from './plan.js';
export { createDirectSolver, forecastDirectSolver } from './solver.js';
export type { DirectForecast, DirectSolver } from './solver.js';
