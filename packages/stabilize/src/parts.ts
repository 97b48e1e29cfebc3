// What the packages of other methods share with this one.
export { asConvective, needsConvectiveForm } from './convective-form.js';
export { needsLinearIntervals, refuse } from './obstacles.js';
export { upwindShare } from './upwinding.js';
