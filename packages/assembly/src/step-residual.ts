import { FemError } from '@fem/core';
import { Cell } from './cell.js';
import { variesInTime } from './coefficient.js';
import { fieldsOf } from './materials.js';
import { StepStorage } from './step-storage.js';
import type { Step } from './step.js';
import type { StrongOperator } from './strong-operator.js';

/** What a time step adds to the strong residual in a cell: the time derivative and the old level. */
export class StepResidual {
  /** capacity/(θΔt) at each point. */
  readonly rate: Float64Array;
  private readonly storage: StepStorage;
  private readonly previous: Float64Array | undefined;
  private readonly u: Float64Array;
  private readonly oldWeight: number;
  /** The cell at the old level, unless its coefficients are those of the new one. */
  private readonly old: { cell: Cell; operator: StrongOperator } | undefined;

  constructor(
    private readonly cell: Cell,
    step: Step,
    theta: number,
    operatorOn: (cell: Cell) => StrongOperator,
  ) {
    if (step.isOldLevel) {
      const fault = 'A term that reads the strong residual needs usesStep: true to run in time.';
      throw new FemError('invalid-input', fault);
    }
    const { model, shape, values } = cell;
    this.storage = new StepStorage(cell, step, theta * step.length);
    this.rate = this.storage.rate;
    this.previous = step.previous;
    this.u = new Float64Array(values.dofCount);
    this.oldWeight = step.previous ? (1 - theta) / theta : 0;
    const fields = model.materials.flatMap(fieldsOf);
    if (this.oldWeight > 0 && fields.some((field) => field.usesSolution || variesInTime(field))) {
      const old = new Cell(
        { ...model, time: step.from, step: undefined },
        shape,
        values.quadrature,
      );
      this.old = { cell: old, operator: operatorOn(old) };
    }
  }

  /** Takes the values of the current cell. */
  prepare(): void {
    const { cell, previous, old } = this;
    this.storage.evaluate();
    if (previous) cell.values.gather(previous, this.u);
    if (!old) return;
    old.cell.moveTo(cell.values.cell, previous);
    old.cell.evaluate();
    old.operator.prepare();
  }

  /** What the old level adds to the source at point q, where Lφ is `total`. */
  sourceAt(q: number, total: Float64Array): number {
    const { cell, u, old, oldWeight } = this;
    const stored = this.rate[q] * cell.values.valueAt(q, u);
    if (old) return stored - oldWeight * old.operator.residualAt(q);
    let residual = -cell.data.source[q];
    for (let i = 0; i < u.length; i++) residual += total[i] * u[i];
    return stored - oldWeight * residual;
  }
}
