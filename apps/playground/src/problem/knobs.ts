// The numbers of a problem that a slider can move.
import { isRecord, type Data } from './yaml-edit.js';

/** The values that a slider offers, in order. */
export type Stops = readonly number[];

export interface Knob {
  readonly label: string;
  readonly value: number;
  readonly stops: (anchor: number) => Stops;
  readonly path: readonly string[];
  /** What to write at `path` for a value. */
  readonly written: (value: number) => unknown;
}

const rounded = (value: number): number => Number(value.toPrecision(3));
const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, k) => from + k);
const including = (anchor: number, values: number[]): Stops =>
  [...new Set([anchor, ...values])].sort((a, b) => a - b);

const DECADE = [1, 1.5, 2, 3, 5, 7];

/** Very small and very large numbers move by decades, and the others from 0 to twice their size. */
function parameterStops(anchor: number): Stops {
  const size = Math.abs(anchor);
  if (size === 0) return range(-20, 20).map((k) => k / 20);
  if (size >= 0.02 && size < 100) {
    // A large whole number may well be a count.
    const round = size >= 10 && Number.isInteger(size) ? Math.round : rounded;
    return including(
      anchor,
      range(0, 40).map((k) => round((anchor * k) / 20)),
    );
  }
  const power = Math.floor(Math.log10(size));
  const powers = range(
    power - 2,
    power < 0 ? Math.min(power + 9, Math.max(power + 1, -1)) : power + 2,
  );
  const values = powers.flatMap((exponent) =>
    DECADE.map((digits) => Number(`${digits}e${exponent}`)),
  );
  return including(
    anchor,
    values.map((value) => Math.sign(anchor) * value),
  );
}

/** From an eighth to four times as many cells. */
function countStops(anchor: number): Stops {
  const counts = range(-12, 8).map((k) => Math.max(1, Math.round(anchor * 2 ** (k / 4))));
  return including(anchor, counts);
}

const sizeStops = (anchor: number): Stops =>
  including(
    anchor,
    range(-6, 8).map((k) => rounded(anchor * 2 ** (k / 4))),
  );

const itself = (value: number): number => value;
const isNumber = (value: unknown): value is number => Number.isFinite(value);

function gridKnob(kind: string, cells: unknown): Knob | undefined {
  const knob = { label: 'cells', stops: countStops, path: ['mesh', kind, 'cells'] };
  if (isNumber(cells)) return { ...knob, value: cells, written: itself };
  if (!Array.isArray(cells) || cells.length === 0 || !cells.every(isNumber)) return undefined;
  const written = (first: number): number[] =>
    cells.map((count) => Math.max(1, Math.round((count * first) / cells[0])));
  return { ...knob, value: cells[0], written };
}

/** A size that is a formula gets a factor in front. */
function sizeKnob(path: string[], size: unknown): Knob {
  const knob = { stops: sizeStops, path };
  if (isNumber(size)) return { ...knob, label: 'cell size', value: size, written: itself };
  const [, factor = 1, formula = size] =
    /^([\d.]+)\*\(((?:[^()]|\([^()]*\))*)\)$/.exec(String(size)) ?? [];
  const written = (value: number): unknown => (value === 1 ? formula : `${value}*(${formula})`);
  return { ...knob, label: 'cell size ×', value: Number(factor), written };
}

function refineKnob(refine: unknown = 0): Knob | undefined {
  if (!isNumber(refine)) return undefined;
  const stops = (anchor: number): Stops => including(anchor, range(0, 3));
  return { label: 'refine', value: refine, stops, path: ['mesh', 'refine'], written: itself };
}

/** A knob for each parameter that is a plain number, and one for the mesh unless a parameter sets that. */
export function knobsOf({ parameters, mesh }: Data): Knob[] {
  const [kind, shape] =
    Object.entries(isRecord(mesh) ? mesh : {}).find(([, value]) => isRecord(value)) ?? [];
  const { cells, size, spacing } = (shape ?? {}) as Data;
  const countNames: unknown[] = [cells].flat();
  const knobs = Object.entries(isRecord(parameters) ? parameters : {}).flatMap(
    ([label, value]): Knob[] => {
      if (!isNumber(value)) return [];
      const stops = countNames.includes(label) ? countStops : parameterStops;
      return [{ label, value, stops, path: ['parameters', label], written: itself }];
    },
  );
  if (!isRecord(mesh) || knobs.some(({ stops }) => stops === countStops)) return knobs;
  const length = size ?? spacing;
  const ownKnob =
    kind &&
    (length ? sizeKnob(['mesh', kind, size ? 'size' : 'spacing'], length) : gridKnob(kind, cells));
  const meshKnob = ownKnob || refineKnob(mesh.refine);
  return meshKnob ? [...knobs, meshKnob] : knobs;
}
