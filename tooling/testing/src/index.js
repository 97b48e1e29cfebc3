export * from './numbers.js';
export * from './outside.js';
