// Gives a mesh file that the user drops a problem to be solved on it.
import type { MeshSummary } from '../files/mesh-summary.js';
import { inline, isRecord, problemData, withValue } from './yaml-edit.js';

const MOST_NAMES_LISTED = 20;

/** The problem on the new mesh, if it was on a file whose groups the new one has too. */
export function movedTo(
  text: string,
  { file, boundaries, regions }: MeshSummary,
): string | undefined {
  const data = problemData(text);
  if (!isRecord(data?.mesh) || data.mesh.file === undefined) return undefined;
  const named = (entries: unknown, key: string): string[] =>
    [entries].flat().flatMap((entry) => (isRecord(entry) ? [entry[key]].flat().map(String) : []));
  const used = [...named(data.boundary, 'on'), ...named(data.regions, 'in')].filter(
    (name) => name !== 'all',
  );
  const fits =
    used.length > 0 && used.every((name) => boundaries.includes(name) || regions.includes(name));
  return fits ? withValue(text, ['mesh', 'file'], file) : undefined;
}

function groupComment(heading: string, names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const more = names.length > MOST_NAMES_LISTED ? ', …' : '';
  return [`# ${heading}: ${names.slice(0, MOST_NAMES_LISTED).map(inline).join(', ')}${more}`];
}

/** A source in a flow, which is the file's own if it has one, and u = 0 all round. */
export function starterProblem({
  file,
  dimension,
  length,
  flow,
  boundaries,
  regions,
}: MeshSummary): string {
  const velocity = flow ? { file, name: flow.name } : [1, 0, 0].slice(0, dimension);
  const diffusion = Number(((length * (flow?.speed ?? 1)) / 100).toPrecision(1));
  return [
    '# A problem to start from. Put in your own equation and boundary data.',
    ...groupComment('Boundaries', boundaries),
    ...groupComment('Regions', regions),
    `parameters: ${inline({ eps: diffusion })}`,
    `mesh: ${inline({ file })}`,
    'equation:',
    '  diffusion: eps',
    `  velocity: ${inline(velocity)}`,
    '  source: 1',
    'boundary:',
    '  - { on: all, dirichlet: 0 }',
    '',
  ].join('\n');
}
