import { FemError, suggestion } from '@fem/core';
import { writeCsv, writePvd, writeVtu, type CsvColumn } from '@fem/io';
import { plotField, plotLines, toPng, toSvg, type Figure, type Interval } from '@fem/plot';
import { nodeMesh, nodeValues } from '@fem/spaces';
import type { MethodChoice } from '../methods/method.js';
import { findMethod } from '../methods/table.js';
import type { Problem } from '../problem.js';
import type { Report } from './report.js';
import type { Result, Solution } from './result.js';

export interface OutputFile {
  readonly path: string;
  readonly content: Uint8Array | string;
}

/** For instance "afc (limiter: muas)". */
export function methodTitle(method: MethodChoice): string {
  const key = findMethod(method.name)?.variants?.key;
  return key ? `${method.name} (${key}: ${method[key]})` : method.name;
}

export function pictureTitle({ spec }: Problem, method: MethodChoice, time?: number): string {
  const title = [spec.title, methodTitle(method)].filter(Boolean).join(': ');
  return time === undefined ? title : `${title}, t = ${+time.toPrecision(4)}`;
}

const intervalOf = ({ bounds }: Report): Interval | undefined =>
  bounds && [bounds.lower ?? -Infinity, bounds.upper ?? Infinity];

/** The picture of a solution, with values outside the data's bounds marked. */
export function solutionFigure({ problem, report, space, u }: Result): Figure {
  const title = pictureTitle(problem, report.method, report.time);
  return plotField(nodeMesh(space), nodeValues(space, u), {
    title,
    label: 'u',
    bounds: intervalOf(report),
    ...problem.spec.plot,
  });
}

type Line = Result['lines'][number];
const distancesAlong = ({ points }: Line): number[] =>
  points.map((point) => Math.hypot(...point.map((value, m) => value - points[0][m])));
const valuesAlong = ({ report }: Result, { name }: Line): number[] =>
  report.lines[name].map((value) => value ?? NaN);

function linesFigure(result: Result): Figure {
  const series = result.lines.map((line) => ({
    name: line.name,
    x: distancesAlong(line),
    y: valuesAlong(result, line),
  }));
  return plotLines(series, {
    title: result.problem.spec.title,
    xLabel: 'distance along the line',
    yLabel: 'u',
    bounds: intervalOf(result.report),
  });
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

export const solutionVtu = ({ space, u, data = [] }: Solution): Uint8Array =>
  writeVtu(nodeMesh(space), [
    { name: 'u', location: 'point', components: 1, values: nodeValues(space, u) },
    ...data,
  ]);

const pictures =
  (ending: string, render: (figure: Figure) => Uint8Array | string): Writer =>
  (result) => [
    [ending, render(solutionFigure(result))],
    ...(result.lines.length > 0
      ? [[`.lines${ending}`, render(linesFigure(result))] as ReturnType<Writer>[0]]
      : []),
  ];

const csv: Writer = (result) => {
  const { space, u, lines } = result;
  const { dimension } = space.mesh;
  const files: ReturnType<Writer> = [
    [
      '.csv',
      writeCsv([
        ...coordinateColumns(space.nodeCoordinates, dimension),
        { name: 'u', values: nodeValues(space, u) },
      ]),
    ],
  ];
  if (lines.length === 0) return files;
  const columns = [
    { name: 'line', values: lines.flatMap(({ name, points }) => points.map(() => name)) },
    { name: 'distance', values: lines.flatMap(distancesAlong) },
    ...coordinateColumns(
      lines.flatMap(({ points }) => points.flat()),
      dimension,
    ),
    { name: 'u', values: lines.flatMap((line) => valuesAlong(result, line)) },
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
 * NAME.csv, NAME.png and NAME.svg come with NAME.lines.csv and so on.
 */
export function outputFiles(result: Result, path: string): OutputFile[] {
  const ending = outputEnding(path);
  const stem = path.slice(0, -ending.length);
  return WRITERS[ending](result, stem).map(([suffix, content]) => ({
    path: suffix === ending ? path : stem + suffix,
    content,
  }));
}
