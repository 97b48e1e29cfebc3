import type { CellNumbers } from '@fem/assembly';
import { describeMesh } from '@fem/mesh';
import { fieldNumbers } from '@fem/systems';
import type { CheckReport } from '../check.js';
import { asWritten } from '../methods/method.js';
import type { Run } from '../time/run.js';
import { NO_MESH } from './results.js';

/** What can be said of a system in its initial state. Its numbers are the worst among its fields. */
export function checkSystem({ setUp, step }: Run): CheckReport {
  const { space, method, system } = setUp;
  const fields = system!.fields ? fieldNumbers(space, system!.fields, step.fields!) : {};
  const worst = (key: keyof CellNumbers): number =>
    Math.max(0, ...Object.values(fields).map((own) => own[key]));
  return {
    mesh: system!.fields ? describeMesh(space.mesh) : NO_MESH,
    degree: space.degree,
    unknowns: step.unknownCount!,
    peclet: worst('peclet'),
    reaction: worst('reaction'),
    unresolved: worst('unresolved'),
    fields,
    method: asWritten(method),
    auto: system!.auto,
    warnings: [...new Set([...setUp.warnings, ...step.warnings])],
  };
}
