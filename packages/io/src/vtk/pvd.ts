import { FemError } from '@fem/core';
import { Scanner } from '../bytes/scanner.js';
import { parseNamed } from '../reading.js';
import { escaped, parseXml } from './xml.js';

/** One file of a ParaView time series. Its name is relative to the collection. */
export interface SeriesEntry {
  readonly time: number;
  readonly file: string;
}

function parsePvd(bytes: Uint8Array): SeriesEntry[] {
  const collection = parseXml(new Scanner(bytes), '').children.find(
    ({ name }) => name === 'Collection',
  );
  const dataSets = collection?.children.filter(({ name }) => name === 'DataSet') ?? [];
  if (dataSets.length === 0)
    throw new FemError('invalid-file', 'This is no PVD collection, or it lists no DataSet.');
  const partAt = new Map<number, string | undefined>();
  const entries = dataSets.map(({ attributes }, k) => {
    const timestep = attributes.get('timestep')?.trim() ?? '0';
    const time = timestep === '' ? NaN : Number(timestep);
    const [file, part] = [attributes.get('file'), attributes.get('part')];
    if (!file || !Number.isFinite(time)) {
      const needed = 'a "file", and a number as its "timestep"';
      throw new FemError('invalid-file', `DataSet ${k + 1} needs ${needed}.`);
    }
    if (partAt.has(time) && partAt.get(time) !== part) {
      throw new FemError(
        'unsupported',
        `The time ${time} has several parts, and only one file for each time can be read. ` +
          'Open the collection in ParaView, apply Merge Blocks, and save the result as .pvd.',
      );
    }
    partAt.set(time, part);
    return { time, file };
  });
  return entries.sort((a, b) => a.time - b.time);
}

/** Reads a ParaView collection. The entries come in the order of their times. */
export function readPvd(content: Uint8Array | string, name?: string): SeriesEntry[] {
  return parseNamed(parsePvd, content, name);
}

/** The text of a ParaView collection. */
export function writePvd(entries: readonly SeriesEntry[]): string {
  const lines = entries.map(
    ({ time, file }) => `    <DataSet timestep="${time}" part="0" file="${escaped(file)}"/>\n`,
  );
  return `<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n  <Collection>\n${lines.join('')}  </Collection>\n</VTKFile>\n`;
}
