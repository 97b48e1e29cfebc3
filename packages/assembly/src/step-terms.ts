import { withValues, type SparseMatrix } from '@fem/core';
import { assembleResidual } from './assemble.js';
import { variesInTime } from './coefficient.js';
import type { Discretization } from './discretization.js';
import { cellLoop } from './local-systems.js';
import { withOnly, type Model } from './model.js';
import { cellPattern } from './pattern.js';
import { Scatter } from './scatter.js';
import type { Step, Stepping } from './step.js';
import { isPatchTerm, type Term, type Terms } from './term.js';

const usesStep = (term: Terms[number]): term is Term =>
  !isPatchTerm(term) && term.usesStep === true;

/** Those of a method's terms that belong to the model's time level. */
export function termsOfLevel({ step }: Model, terms: Terms): Terms {
  return step?.isOldLevel ? terms.filter((term) => !usesStep(term)) : terms;
}

/** Whether the data of a model's matrix, and those of its load, depend on time. Weak Dirichlet data are in the load. */
export function dataInTime(
  { materials, facets }: Model,
  isWeak = false,
): { matrix: boolean; load: boolean } {
  const natural = facets.conditions.filter(({ kind }) => isWeak || kind !== 'dirichlet');
  const ofMatrix = [
    ...materials.flatMap((of) => [...of.diffusion, ...of.velocity, of.reaction, of.capacity]),
    ...natural.flatMap(({ coefficient }) => coefficient ?? []),
  ];
  const ofLoad = [...materials.map(({ source }) => source), ...natural.map(({ value }) => value)];
  return { matrix: ofMatrix.some(variesInTime), load: ofLoad.some(variesInTime) };
}

/** Column j is the load that the old value 1 at dof j gives, so no term needs a formula for it. */
function previousMatrix(model: Model, step: Step, terms: readonly Term[]): SparseMatrix {
  const previous = new Float64Array(model.space.dofCount);
  const bare = {
    ...withOnly(model, 'diffusion', 'velocity', 'reaction', 'capacity'),
    step: { ...step, previous },
  };
  const scatter = new Scatter(withValues(cellPattern(model.space)));
  const loop = cellLoop(bare, terms);
  loop(undefined, ({ load }, compute) => {
    const n = load.length;
    const columns = new Float64Array(n * n);
    return (dofs, first) => {
      for (let j = 0; j < n; j++) {
        const dof = dofs[first + j];
        // Across a periodic strip one cell wide, a cell holds the same dof twice.
        const share = dofs.indexOf(dof, first) === first + j ? 1 : 0;
        previous[dof] = 1;
        compute();
        previous[dof] = 0;
        for (let i = 0; i < n; i++) columns[i * n + j] = share * load[i];
      }
      scatter.add(columns, dofs, first, n);
    };
  });
  return scatter.matrix;
}

/** What a system of these terms tells a time step; nothing for a steady model. */
export function steppingOf(model: Model, terms: Terms): { stepping?: Stepping } {
  const { step, space } = model;
  if (!step) return {};
  const ofStep = terms.filter(usesStep);
  const withLoad = terms.filter((term) => !(isPatchTerm(term) && term.isMatrixOnly));
  const loadAt = (time: number): Float64Array => {
    const [zero, load] = [new Float64Array(space.dofCount), new Float64Array(space.dofCount)];
    assembleResidual({ ...model, time, isLoadOnly: true }, withLoad, zero, load);
    return load;
  };
  if (ofStep.length === 0) return { stepping: { loadAt } };
  return {
    stepping: { loadAt, usesStep: true, previousMatrix: () => previousMatrix(model, step, ofStep) },
  };
}

/** The system, with more to say about how it is used in a time step. */
export function withStepping<System extends Discretization>(
  system: System,
  more: Stepping,
): System {
  return system.stepping ? { ...system, stepping: { ...system.stepping, ...more } } : system;
}
