import { concatenate, scramble } from '@fem/core/parts';
import type { MeshData } from '@fem/mesh';
import { ExpansionBudget } from '../reading.js';
import { TagIndex } from '../tag-index.js';
import type { Grid } from './grid.js';

/** Finds points by their exact coordinates. */
class PointIndex {
  private readonly index = new TagIndex();
  private readonly position = new Float64Array(3);
  private readonly words = new Int32Array(this.position.buffer);

  constructor(private readonly points: Float64Array) {}

  /** The first point added at the place of `point`, which is added if there is none. */
  add(point: number): number {
    const { index, points, position, words } = this;
    // Adding zero makes -0 and 0 alike.
    for (let k = 0; k < 3; k++) position[k] = points[3 * point + k] + 0;
    let key = 0;
    for (let k = 0; k < 6; k++) key = scramble(key ^ words[k]);
    for (; ; key += 2 ** 32) {
      const other = index.get(key);
      if (other < 0) break;
      let isSame = true;
      for (let k = 0; k < 3; k++) isSame &&= Object.is(points[3 * other + k] + 0, position[k]);
      if (isSame) return other;
    }
    index.set(key, point);
    return point;
  }
}

/** Each field of any piece, with NaN in the pieces that lack it. */
function joinData(pieces: readonly Grid[], budget: ExpansionBudget): MeshData[] {
  const totals = { point: 0, cell: 0 };
  const offsets = pieces.map(({ points, types }) => {
    const before = { ...totals };
    totals.point += points.length / 3;
    totals.cell += types.length;
    return before;
  });
  const fields = new Map<string, MeshData>();
  pieces.forEach((piece, p) => {
    for (const part of piece.data) {
      const { name, location, components } = part;
      const key = `${location} ${components} ${name}`;
      if (!fields.has(key)) {
        const size = totals[location] * components;
        budget.spend(size);
        fields.set(key, { ...part, values: new Float64Array(size).fill(NaN) });
      }
      fields.get(key)!.values.set(part.values, offsets[p][location] * components);
    }
  });
  return [...fields.values()];
}

/** Joins pieces at their coincident points. Those within one piece stay apart: they form a slit. */
export function joinPieces(pieces: readonly Grid[]): Grid {
  if (pieces.length === 1) return pieces[0];
  const points = concatenate(pieces.map((piece) => piece.points));
  const index = new PointIndex(points);
  let firstPoint = 0;
  let firstEntry = 0;
  let firstCell = 0;
  const polyhedra = new Map<number, number[][]>();
  const renumbered = pieces.map((piece) => {
    const joined = new Int32Array(piece.points.length / 3).map((_, local) => {
      const found = index.add(firstPoint + local);
      return found < firstPoint ? found : firstPoint + local;
    });
    const connectivity = piece.connectivity.map((local) => joined[local]);
    const ends = piece.ends.map((end) => firstEntry + end);
    for (const [cell, faces] of piece.polyhedra) {
      polyhedra.set(
        firstCell + cell,
        faces.map((face) => face.map((local) => joined[local])),
      );
    }
    firstCell += ends.length;
    firstPoint += joined.length;
    firstEntry += connectivity.length;
    return { connectivity, ends };
  });
  return {
    points,
    connectivity: concatenate(renumbered.map((piece) => piece.connectivity)),
    ends: concatenate(renumbered.map((piece) => piece.ends)),
    types: concatenate(pieces.map((piece) => piece.types)),
    polyhedra,
    data: joinData(pieces, new ExpansionBudget()),
  };
}
