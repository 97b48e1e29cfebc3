import type { Method } from './method.js';

export const discontinuousMethods: Method[] = [];
