import type { Method } from './method.js';

export const submeshMethods: Method[] = [];
