// The pieces that other packages build on, and that a program which only uses spaces does not need.
export { domainBox } from './domain-box.js';
export { cellLattice } from './node-mesh.js';
export { byShape } from './node-numbering.js';
export { periodicFacets } from './periodic.js';
export { createCellFinder } from './probe.js';
export { SYMMETRIC_PAIRS } from './tabulate.js';
