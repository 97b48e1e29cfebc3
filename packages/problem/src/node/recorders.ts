import { readPvd, readVtu, writeCsv, writePvd, type SeriesEntry } from '@fem/io';
import { readFileBytes } from '@fem/io/node';
import { plotField, toAnimatedPng, toPng, toSvg, type Figure } from '@fem/plot';
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { ranksOf } from '../distributed/cluster.js';
import { writeTogether } from '../distributed/output.js';
import { panels, panelTitle, pictureTitle } from '../report/figures.js';
import { solutionPieces, solutionVtu } from '../report/files.js';
import { domainOf } from '../report/result.js';
import { historyColumns, historyFigure, historyRow } from '../time/history.js';
import type { Run } from '../time/run.js';
import { Spool } from './spool.js';

export type Write = (path: string, content: Uint8Array | string | Iterable<Uint8Array>) => void;

/** Makes files of the states of a run. */
export interface Recorder {
  /** Takes note of the current state. */
  record(): void;
  /** Makes sure that what is on disk covers the current state, before a checkpoint says so. */
  flush?(): void;
  /** Writes what needs the whole run, under the names that `place` gives, and returns those. */
  finish(place: (path: string) => string): string[];
  /** `keep` leaves what a resumed run will need. */
  close?(keep: boolean): void;
}

/** A collection this long is written anew only now and then. */
const SHORT_SERIES = 200;

/** A VTU file for each frame, and a collection that always lists whole files. */
export function seriesRecorder(run: Run, path: string, write: Write): Recorder {
  const stem = path.slice(0, -'.pvd'.length);
  const isResumed = run.step.index > 0 && existsSync(path);
  const entries: SeriesEntry[] = isResumed
    ? readPvd(readFileBytes(path), path).filter(({ time }) => time <= run.step.time)
    : [];
  const ranks = ranksOf(run.problem);
  const flush = (): void => void (ranks.rank === 0 && write(path, writePvd(entries)));
  return {
    record() {
      const { index, time } = run.step;
      if (!run.isFrame || entries.at(-1)?.time === time) return;
      const frame = `${stem}_${String(index).padStart(6, '0')}`;
      const file = frame + (ranks.count > 1 ? '.pvtu' : '.vtu');
      if (ranks.count === 1) write(file, solutionVtu(run.step));
      else {
        const pieces = solutionPieces(run.step, frame);
        writeTogether(
          ranks,
          pieces.map(([suffix, content]) => ({ path: frame + suffix, content })),
          write,
        );
      }
      entries.push({ time, file: basename(file) });
      if (entries.length < SHORT_SERIES || entries.length % Math.ceil(entries.length / 50) === 0)
        flush();
    },
    flush,
    finish: () => (flush(), [path]),
  };
}

/** A spool beside `path`, and a function that adds the current state to it unless it is there. */
function spoolFor(run: Run, path: string): { spool: Spool; add(record: () => Uint8Array): void } {
  const spool = new Spool(`${path}.partial`, run.step.index > 0 ? run.step.index : -1);
  return {
    spool,
    add: (record) => spool.lastStep < run.step.index && spool.append(run.step.index, record()),
  };
}

const CSV_ROWS_AT_ONCE = 1000;

function* csvPieces(
  columns: readonly string[],
  rows: Iterable<Float64Array>,
): Generator<Uint8Array> {
  const table = (batch: Float64Array[]): Uint8Array =>
    writeCsv(columns.map((name, c) => ({ name, values: batch.map((row) => row[c]) })));
  const heading = table([]);
  yield heading;
  let batch: Float64Array[] = [];
  for (const row of rows) {
    if (batch.push(row) < CSV_ROWS_AT_ONCE) continue;
    yield table(batch).subarray(heading.length);
    batch = [];
  }
  yield table(batch).subarray(heading.length);
}

/** A row for every step, written at the end to each of `paths`: as CSV, PNG or SVG. */
export function historyRecorder(run: Run, paths: readonly string[], write: Write): Recorder {
  // Every rank has a share in each row, and rank 0 keeps it.
  if (ranksOf(run.problem).rank > 0)
    return { record: () => void historyRow(run), finish: () => [] };
  const { spool, add } = spoolFor(run, paths[0]);
  const columns = historyColumns(run);
  function* rows(): Generator<Float64Array> {
    for (const record of spool.records()) yield new Float64Array(record.buffer);
  }
  return {
    record() {
      const row = Float64Array.from(historyRow(run));
      add(() => new Uint8Array(row.buffer));
    },
    finish(place) {
      for (const path of paths.map(place)) {
        const render = path.endsWith('.png') ? toPng : toSvg;
        write(
          path,
          path.endsWith('.csv')
            ? csvPieces(
                columns.map(({ name }) => name),
                rows(),
              )
            : render(historyFigure(columns, rows(), spool.count)),
        );
      }
      return paths.map(place);
    },
    close: (keep) => spool.close(keep),
  };
}

const ANIMATION_WIDTH = 800;
const ANIMATION_PANEL_WIDTH = 560;

/** The frames are drawn at the end, when the range of the whole run is known. */
export function animationRecorder(run: Run, path: string, write: Write): Recorder {
  const { spool, add } = spoolFor(run, path);
  function* figures(): Generator<Figure> {
    const courses = Object.entries(run.tally.courses);
    const styles = courses.map(([label, { bounds, totals }]) => {
      const low = Math.max(totals.min, bounds?.[0] ?? -Infinity);
      const high = Math.min(totals.max, bounds?.[1] ?? Infinity);
      return {
        label,
        bounds,
        range: low < high ? ([low, high] as const) : undefined,
        width: courses.length > 1 ? ANIMATION_PANEL_WIDTH : ANIMATION_WIDTH,
        domain: domainOf(run.setUp, run.step),
        ...run.problem.spec.plot,
      };
    });
    for (const record of spool.records()) {
      const [time] = new Float64Array(record.buffer, 0, 1);
      const { mesh, data } = readVtu(record.subarray(8));
      const title = pictureTitle(run.problem, run.setUp.method, time);
      yield panels(
        styles.map((style, k) =>
          plotField(mesh, data[k].values, {
            ...style,
            title: panelTitle(run.problem, style.label, title),
          }),
        ),
      );
    }
  }
  return {
    record() {
      if (run.isFrame)
        add(() =>
          Buffer.concat([
            new Uint8Array(Float64Array.of(run.step.time).buffer),
            solutionVtu(run.step),
          ]),
        );
    },
    finish: (place) => (write(place(path), toAnimatedPng(figures(), spool.count)), [place(path)]),
    close: (keep) => spool.close(keep),
  };
}
