import type { Method } from './method.js';

export const fittedMethods: Method[] = [];
