export * from './submesh/index.js';
