// Takes in the files that the user drops or picks.
import { decodeText } from '@fem/io';
import { movedTo, starterProblem } from '../problem/starter.js';
import { open, showError, type AppStore } from '../state/state.js';
import { summarizeMesh } from './mesh-summary.js';
import { isNamedIn, stemOf } from './names.js';

const PROBLEM_ENDINGS = ['.yaml', '.yml', '.json'];
const MESH_ENDINGS = ['.msh', '.vtu', '.vtk'];
export const ENDINGS = [...PROBLEM_ENDINGS, ...MESH_ENDINGS, '.pvd'];
const MOST_PROBLEM_MEGABYTES = 2;
const MOST_DATA_MEGABYTES = 500;

const endsIn = ({ name }: File, endings: readonly string[]): boolean =>
  endings.some((ending) => name.toLowerCase().endsWith(ending));

async function bytesOf(file: File): Promise<Uint8Array> {
  if (!endsIn(file, ENDINGS))
    throw new Error(`"${file.name}" is of no kind that the page reads: ${ENDINGS.join(', ')}.`);
  const most = endsIn(file, PROBLEM_ENDINGS) ? MOST_PROBLEM_MEGABYTES : MOST_DATA_MEGABYTES;
  if (file.size > most * 1e6)
    throw new Error(`"${file.name}" is larger than the limit of ${most} MB.`);
  return new Uint8Array(await file.arrayBuffer());
}

/**
 * A problem file replaces the problem, and the files that a problem names become its own.
 * Any other mesh gets a problem.
 */
async function takeFiles(store: AppStore, given: readonly File[]): Promise<void> {
  // Beside a YAML file, JSON is a report or the schema that `fem init` writes.
  const [problem] = PROBLEM_ENDINGS.flatMap((ending) =>
    given.filter((file) => endsIn(file, [ending])),
  );
  const others = given.filter((file) => !endsIn(file, PROBLEM_ENDINGS));
  const files = new Map(store.state.files);
  for (const file of others) files.set(file.name, await bytesOf(file));
  const mesh = others.find((file) => endsIn(file, MESH_ENDINGS));

  if (problem) {
    open(store, { name: stemOf(problem.name), text: decodeText(await bytesOf(problem)) });
  } else if (mesh && !others.some(({ name }) => isNamedIn(store.state.text, name))) {
    const summary = await summarizeMesh(mesh.name, files.get(mesh.name)!);
    const moved = movedTo(store.state.text, summary);
    if (moved) open(store, { ...store.state, text: moved });
    else open(store, { name: stemOf(mesh.name), text: starterProblem(summary) });
  }
  store.update({ files, notice: undefined });
}

export function openFiles(store: AppStore, files: FileList | null | undefined): void {
  if (files?.length) takeFiles(store, [...files]).catch((error) => showError(store, error));
}

/** Makes the whole page a place to drop files. It hears of them before the editor does. */
export function acceptDrops(store: AppStore): void {
  const listen = (type: 'dragover' | 'dragleave' | 'drop'): void =>
    addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle('dropping', type === 'dragover');
        if (type === 'drop') openFiles(store, event.dataTransfer.files);
      },
      { capture: true },
    );
  listen('dragover');
  listen('dragleave');
  listen('drop');
}
