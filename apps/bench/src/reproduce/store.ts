import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { APP_FOLDER, type Job, type LoadedPaper, type Shelf } from './catalogue.js';
import type { Outcome } from './execute.js';
import { RECORD_FILE } from './record.js';

const digest = (...parts: readonly (string | Uint8Array)[]): string =>
  parts
    .reduce((hash, part) => hash.update(part).update('\0'), createHash('sha256'))
    .digest('hex')
    .slice(0, 20);

function folderDigest(folder: string, counts: (name: string) => boolean, recursive = true): string {
  if (!existsSync(folder)) return '';
  const names = readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => counts(name) && statSync(join(folder, name)).isFile())
    .sort();
  return digest(...names.flatMap((name) => [name, readFileSync(join(folder, name))]));
}

const isCode = (name: string): boolean => name.endsWith('.js');

/** Stands for all the code that any job may run: the built packages, the published data and this app. */
function codeDigest(): string {
  const scope = join(APP_FOLDER, 'node_modules/@fem');
  const packages = readdirSync(scope).sort();
  return digest(
    process.version,
    ...packages.map((name) =>
      folderDigest(join(scope, name, name === 'published' ? 'src' : 'dist'), isCode),
    ),
    folderDigest(join(APP_FOLDER, 'dist'), (name) => isCode(name) && !name.startsWith('papers')),
  );
}

/** The outcomes of earlier jobs. They are kept only while the code and the paper's files stay the same. */
export class Store {
  private readonly folders = new Map<string, string>();

  constructor(folder: string, shelf: Shelf, papers: readonly LoadedPaper[], isFresh: boolean) {
    const code = codeDigest();
    for (const paper of papers) {
      const version = digest(
        code,
        folderDigest(join(shelf.modules, paper.name), isCode),
        // A paper may borrow the problem file of another, or an example, whose folder has node_modules.
        ...[...new Set(paper.jobs.map(({ problem }) => dirname(join(paper.folder, problem))))].map(
          (used) => folderDigest(used, (name) => name !== RECORD_FILE, false),
        ),
      );
      const own = join(folder, paper.name);
      if (isFresh || !existsSync(join(own, version))) rmSync(own, { recursive: true, force: true });
      mkdirSync(join(own, version), { recursive: true });
      this.folders.set(paper.name, join(own, version));
    }
  }

  private path({ paper, id }: Job): string {
    return join(this.folders.get(paper)!, digest(id));
  }

  read(job: Job): Outcome | undefined {
    try {
      return deserialize(readFileSync(this.path(job)));
    } catch {
      return undefined;
    }
  }

  write(job: Job, outcome: Outcome): void {
    const path = this.path(job);
    writeFileSync(`${path}.part`, serialize(outcome));
    renameSync(`${path}.part`, path);
  }
}
