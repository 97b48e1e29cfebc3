import { cellNumbers, forEachCell, type CellNumbers, type Field, type Model } from '@fem/assembly';
import { invalidInput } from '@fem/core/parts';
import type { Space } from '@fem/spaces';
import { bindField } from './field-equation.js';
import { checkedFields, type CoupledField, type Fields } from './fields.js';
import { State } from './state.js';

/** The model with the drift of taxis, sensitivity · ∇r at each cell's centre, added to its velocity. */
function withDrift(model: Model, { taxis = [] }: CoupledField, state: State): Model {
  const { space } = model;
  const drift = new Float64Array(3 * space.mesh.cellCount);
  const gradient = new Float64Array(3);
  for (const { field, sensitivity } of taxis) {
    const carrier = bindField({ space, state }, { source: sensitivity });
    forEachCell(carrier, { degree: () => 0, iterate: state.old[field] }, (cell) => () => {
      cell.evaluate();
      cell.values.gradientAt(0, cell.u, gradient);
      for (let m = 0; m < 3; m++)
        drift[3 * cell.values.cell + m] += cell.data.source[0] * gradient[m];
    });
  }
  const plusDrift = (velocity: Field, m: number): Field => ({
    evaluate(points, out) {
      velocity.evaluate(points, out);
      for (let q = 0; q < points.count; q++) out[q] += drift[3 * points.cell + m];
    },
  });
  const materials = model.materials.map((own) => ({
    ...own,
    velocity: own.velocity.map(plusDrift),
  }));
  return { ...model, materials };
}

/** How well the mesh resolves each field that moves, in a given state. Taxis counts as a velocity. */
export function fieldNumbers(
  space: Space,
  fields: Fields,
  values: Readonly<Record<string, Float64Array>>,
): Record<string, CellNumbers> {
  const checked = checkedFields(fields);
  const names = Object.keys(checked);
  const missing = names.find((name) => values?.[name]?.length !== space.dofCount);
  if (missing) throw invalidInput(`The field ${missing} needs ${space.dofCount} values.`);
  const state = Object.assign(new State(names), { from: 0, old: values });
  return Object.fromEntries(
    Object.entries(checked)
      .filter(([, { ode }]) => !ode)
      .map(([name, field]) => [
        name,
        cellNumbers(withDrift(bindField({ space, state }, field), field, state)),
      ]),
  );
}
