import { loadProblem } from '@fem/problem/node';
import { fileURLToPath } from 'node:url';

/** An example, such as "hemker/adaptive", with changes in the form of `--set`. */
export const load = (name, ...set) =>
  loadProblem(fileURLToPath(new URL(`../${name}.yaml`, import.meta.url)), { set });
