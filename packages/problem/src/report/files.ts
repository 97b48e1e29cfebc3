import { ALONE, FemError, suggestion } from '@fem/core';
import { writeCsv, writePvd, writePvtu, writeVtu, type CsvColumn } from '@fem/io';
import type { MeshData } from '@fem/mesh';
import { toPng, toSvg, type Figure } from '@fem/plot';
import { nodeMesh, nodeValues } from '@fem/spaces';
import { fieldResults, fieldValues } from '../systems/results.js';
import { adaptFigures } from '../adapt/figures.js';
import { ownPiece } from '../distributed/pieces.js';
import { lineSeries, linesFigure, solutionFigure } from './figures.js';
import type { Result, Solution } from './result.js';

/** A file to be written. */
export interface OutputFile {
  readonly path: string;
  readonly content: Uint8Array | string;
}

function coordinateColumns(coordinates: ArrayLike<number>, dimension: number): CsvColumn[] {
  return ['x', 'y', 'z'].slice(0, dimension).map((name, m) => ({
    name,
    values: new Float64Array(coordinates.length / dimension).map(
      (_, i) => coordinates[dimension * i + m],
    ),
  }));
}

/** A writer gets the path without its ending, and returns files by the text to put after that. */
type Writer = (result: Result, stem: string) => [suffix: string, content: Uint8Array | string][];

const nodalData = (solution: Solution): MeshData[] =>
  Object.entries(fieldValues(solution)).map(([name, u]) => ({
    name,
    location: 'point',
    components: 1,
    values: nodeValues(solution.space, u),
  }));

export const solutionVtu = (solution: Solution): Uint8Array =>
  writeVtu(nodeMesh(solution.space), [...nodalData(solution), ...(solution.data ?? [])]);

/** This rank's piece of a solution, and on rank 0 the PVTU file that lists them all, by their suffixes. */
export function solutionPieces(solution: Solution, stem: string): ReturnType<Writer> {
  const { rank, count } = solution.space.sharing ?? ALONE;
  const piece = ownPiece(solution.space);
  const data = [...nodalData(solution), ...(solution.data ?? [])].map(piece.data);
  const suffixOf = (k: number): string => `_p${k}.vtu`;
  const names = Array.from({ length: count }, (_, k) => stem.split(/[/\\]/).pop() + suffixOf(k));
  const own: ReturnType<Writer> = [[suffixOf(rank), writeVtu(piece.mesh, data)]];
  return rank > 0 ? own : [...own, ['.pvtu', writePvtu(names, data)]];
}

const pictures =
  (ending: string, render: (figure: Figure) => Uint8Array | string): Writer =>
  (result) => [
    [ending, render(solutionFigure(result))],
    ...(result.lines.length > 0
      ? [[`.lines${ending}`, render(linesFigure(result))] as ReturnType<Writer>[0]]
      : []),
    ...adaptFigures(result).map(([part, figure]): ReturnType<Writer>[0] => [
      part + ending,
      render(figure),
    ]),
  ];

const csv: Writer = (result) => {
  const { space, lines } = result;
  const { dimension } = space.mesh;
  const files: ReturnType<Writer> = [
    [
      '.csv',
      writeCsv([...coordinateColumns(space.nodeCoordinates, dimension), ...nodalData(result)]),
    ],
  ];
  if (lines.length === 0) return files;
  const series = lineSeries(result);
  const columns = [
    { name: 'line', values: lines.flatMap(({ name, points }) => points.map(() => name)) },
    { name: 'distance', values: series.flatMap(({ x }) => x) },
    ...coordinateColumns(
      lines.flatMap(({ points }) => points.flat()),
      dimension,
    ),
    ...Object.entries(fieldResults(result)).map(([name, own]) => ({
      name,
      values: lineSeries(own).flatMap(({ y }) => y),
    })),
  ];
  return [...files, ['.lines.csv', writeCsv(columns)]];
};

const pvd: Writer = (result, stem) => {
  const entry = { time: result.report.time ?? 0, file: `${stem.split(/[/\\]/).pop()}_0.vtu` };
  return [
    ['_0.vtu', solutionVtu(result)],
    ['.pvd', writePvd([entry])],
  ];
};

const WRITERS: Readonly<Record<string, Writer>> = {
  '.vtu': (result) => [['.vtu', solutionVtu(result)]],
  '.pvtu': solutionPieces,
  '.pvd': pvd,
  '.csv': csv,
  '.png': pictures('.png', toPng),
  '.svg': pictures('.svg', toSvg),
  '.json': ({ report }) => [['.json', `${JSON.stringify(report, null, 2)}\n`]],
};

export const OUTPUT_ENDINGS: readonly string[] = Object.keys(WRITERS);

/** The ending of a path, in lower case. Throws unless it is one of `endings`. */
export function outputEnding(path: string, endings = OUTPUT_ENDINGS): string {
  const ending = /\.[^./\\]*$/.exec(path)?.[0].toLowerCase() ?? '';
  if (endings.includes(ending)) return ending;
  throw new FemError(
    'invalid-input',
    `Cannot write "${path}": its ending names no format for this. ${suggestion(ending, endings)}`,
  );
}

/**
 * The files that writing a result to `path` means, by its ending. If the problem has `lines`,
 * NAME.csv, NAME.png and NAME.svg come with NAME.lines.csv and so on. If it has `adapt`, a picture
 * comes with NAME.mesh.png and NAME.adapt.png.
 */
export function outputFiles(result: Result, path: string): OutputFile[] {
  const ending = outputEnding(path, result.problem.hasMesh ? OUTPUT_ENDINGS : ['.json']);
  const stem = path.slice(0, -ending.length);
  return WRITERS[ending](result, stem).map(([suffix, content]) => ({
    path: suffix === ending ? path : stem + suffix,
    content,
  }));
}
