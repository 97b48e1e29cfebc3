// The problems of examples/, as they were when the site was built.
import { baseName, isNamedIn, stemOf } from '../files/names.js';
import { choiceOf } from './method-choice.js';
import { isRecord, readYaml, type Data } from './yaml-edit.js';

const texts = import.meta.glob<string>(
  ['../../../../examples/*.yaml', '../../../../examples/*/*.yaml'],
  {
    query: '?raw',
    import: 'default',
    eager: true,
  },
);
const fileUrls = import.meta.glob<string>('../../../../examples/*/*.{msh,vtu,vtk}', {
  query: '?url',
  import: 'default',
  eager: true,
});

export const KINDS = [
  'Steady',
  'Time-dependent',
  'Adaptive',
  'Discontinuous Galerkin',
  'Coupled',
  '3D',
] as const;

export interface Example {
  readonly name: string;
  readonly text: string;
  readonly title: string;
  readonly summary: string;
  readonly kind: (typeof KINDS)[number];
}

function kindOf({ fields, adapt, method, mesh, time }: Data): Example['kind'] {
  if (fields) return 'Coupled';
  if (adapt) return 'Adaptive';
  const { box, voronoi, agglomerate } = isRecord(mesh) ? mesh : ({} as Data);
  if (voronoi || agglomerate || choiceOf(method).name === 'dg') return 'Discontinuous Galerkin';
  if (box) return '3D';
  return time ? 'Time-dependent' : 'Steady';
}

/** The problem's own title, or its file's name in words. */
export function titleOf(name: string, data: Data | undefined): string {
  if (typeof data?.title === 'string') return data.title;
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll('-', ' ');
}

/** An example opens with commands, which are of no use here, and goes on to say what it shows. */
function readExample(path: string, file: string): Example {
  const name = stemOf(path);
  const [header] = /^(#.*\n)*/.exec(file)!;
  // The editor wraps lines to its own width.
  const comment = header.replace(/^(#( +fem .*)?\n)+/, '').replace(/(?<=[^#\n])\n# (?=\S)/g, ' ');
  const text = comment + file.slice(header.length);
  const data = readYaml(text) as Data;

  return {
    name,
    text,
    title: titleOf(name, data),
    summary: comment.replace(/^#/gm, '').replace(/\s+/g, ' ').trim(),
    kind: kindOf(data),
  };
}

export const examples: readonly Example[] = Object.entries(texts).map(([path, file]) =>
  readExample(path, file),
);

const fetched = new Map<string, Uint8Array>();

/** Those of the examples' mesh and data files that a problem names. */
export async function exampleFiles(text: string): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  for (const [path, url] of Object.entries(fileUrls)) {
    const name = baseName(path);
    if (!isNamedIn(text, name)) continue;
    if (!fetched.has(name)) {
      const response = await fetch(url);
      if (!response.ok)
        throw new Error(`The site did not deliver ${name} (status ${response.status}).`);
      fetched.set(name, new Uint8Array(await response.arrayBuffer()));
    }
    files.set(name, fetched.get(name)!);
  }
  return files;
}
