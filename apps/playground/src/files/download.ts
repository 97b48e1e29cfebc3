// The files that the page gives out. Those of a solution hold the time or level that is shown.
import { writeCsv, writeVtu } from '@fem/io';
import { element } from '../dom.js';
import type { Frame } from '../solver/protocol.js';
import { isCurrent, shown } from '../state/shown.js';
import type { State } from '../state/state.js';
import { snapshot } from '../views/snapshot.js';

export interface Download {
  readonly label: string;
  readonly file: string;
  readonly content: () => string | Uint8Array | Promise<Blob>;
}

/** Long enough for any browser to have started on the file. */
const MILLISECONDS_TO_KEEP = 60_000;

function vtu({ geometry, fields, data }: Frame): Uint8Array {
  const nodal = fields.map(({ name, values }) => ({
    name,
    values,
    location: 'point' as const,
    components: 1,
  }));
  return writeVtu(geometry!.mesh, [...nodal, ...data]);
}

function nodalCsv({ geometry, fields }: Frame): Uint8Array {
  const { dimension, coordinates } = geometry!.mesh;
  const axes = ['x', 'y', 'z']
    .slice(0, dimension)
    .map((name, axis) => ({ name, values: coordinates.filter((_, k) => k % dimension === axis) }));
  return writeCsv([...axes, ...fields]);
}

function historyCsv(frames: readonly Frame[]): Uint8Array {
  const columns = frames[0].fields.map(({ name }, k) => ({
    name,
    values: frames.map(({ fields }) => fields[k].values[0]),
  }));
  return writeCsv([{ name: 't', values: frames.map(({ position }) => position) }, ...columns]);
}

function solutionDownloads(state: State, side: number, stem: string): Download[] {
  const solve = state.solves[side];
  const frame = shown(state)?.exhibits[side]?.frame;
  if (!frame || !isCurrent(solve)) return [];
  const isPair = state.solves.length > 1;
  const whose = isPair ? ` of ${'AB'[side]}` : '';
  const name = isPair ? `${stem}-${'ab'[side]}` : stem;
  const report = (): string => `${JSON.stringify(frame.report, null, 2)}\n`;
  const csv = () => (frame.geometry ? nodalCsv(frame) : historyCsv(solve.frames));
  return [
    ...(frame.geometry
      ? [{ label: `Solution${whose}`, file: `${name}.vtu`, content: () => vtu(frame) }]
      : []),
    { label: `Values${whose}`, file: `${name}.csv`, content: csv },
    { label: `Report${whose}`, file: `${name}.json`, content: report },
  ];
}

/** What can be downloaded now. */
export function downloads(state: State): Download[] {
  const stem = state.name.replace(/[^\p{L}\p{N}_-]+/gu, '-');
  const picture = { label: 'Picture', file: `${stem}.png`, content: () => snapshot(state) };
  return [
    { label: 'Problem', file: `${stem}.yaml`, content: () => state.text },
    ...(shown(state) ? [picture] : []),
    ...state.solves.flatMap((_, side) => solutionDownloads(state, side, stem)),
  ];
}

export async function save({ file, content }: Download): Promise<void> {
  const blob = new Blob([(await content()) as BlobPart], { type: 'application/octet-stream' });
  const href = URL.createObjectURL(blob);
  element('a', { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_KEEP);
}
