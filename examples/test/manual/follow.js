// Follows a page as its reader would. CONTRIBUTING.md says what each kind of block must do.
import { check, parseProblem } from '@fem/problem';
import { petscRanks, program } from '@fem/testing';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { freshFolder } from './folder.js';
import { read, ROOT } from './pages.js';
import { standInFor } from './stand-ins.js';

const linesOf = (text) =>
  text
    .split('\n')
    .map((line) => line.trim().replace(/\s+/g, ' '))
    .filter(Boolean);

function expectLines(text, promised) {
  const lines = linesOf(text);
  for (const line of linesOf(promised)) expect(lines, text).toContain(line);
}

async function runCommand({ code }, reader) {
  const { folder } = reader;
  const standIn = standInFor(code);
  if (standIn?.check) return;
  if (standIn?.run) return standIn.run(code, folder);
  reader.printed = await folder.run(standIn?.instead(code) ?? code);
  for (const [, file] of code.matchAll(/ -o (\S+)/g))
    expect(existsSync(resolve(folder.cwd, file)), `${file} is written`).toBe(true);
  if (code.startsWith('cd ')) folder.cwd = resolve(folder.cwd, code.slice(3));
  reader.problemFile = /^fem (?:solve|check) (\S+)/.exec(code)?.[1] ?? reader.problemFile;
}

/** Flags in a sentence are things to try on the problem that was solved last. */
async function checkFlags({ code }, { folder, problemFile }) {
  await folder.run(`fem check ${problemFile} ${code}`);
}

async function runProgram({ code }, { folder }) {
  // In examples/, the imports of @fem resolve.
  writeFileSync(join(folder.root, 'examples/program.mjs'), code);
  const printed = await folder.run(`node '${folder.root}/examples/program.mjs'`);
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
  expectLines(printed, promised.join('\n'));
}

/** The only TypeScript in the manual is a paper of the benchmark, with its figures in a file of their own. */
async function checkTypes({ code }, { folder }) {
  const paper = code
    .replace(
      /import { (\w+) } from '@fem\/published.*/,
      'declare const $1: Record<string, string>;',
    )
    .replaceAll("'../../", `'${ROOT}apps/bench/src/reproduce/`);
  const project = {
    extends: `${ROOT}apps/bench/tsconfig.json`,
    compilerOptions: { noEmit: true, typeRoots: [`${ROOT}node_modules/@types`] },
    include: ['paper.mts'],
  };
  writeFileSync(join(folder.base, 'paper.mts'), paper);
  writeFileSync(join(folder.base, 'tsconfig.json'), JSON.stringify(project));
  await folder.run(`'${ROOT}node_modules/.bin/tsc' -p '${folder.base}'`);
}

/** An indented fragment is one more field of the problem before it. Any other gets a mesh if it has none. */
function checkProblem({ code }, reader) {
  let text = code;
  if (code.startsWith(' '))
    text = reader.problem.replace(/^fields:\n( .*\n)*/m, (fields) => fields + code);
  else if (/^(mesh|fields):/m.test(code)) reader.problem = code;
  else text = `mesh: { rectangle: {} }\n${code}`;
  // The reader's own files and PETSc are not at hand, so only the keys of such a problem are checked.
  if (/^[^#\n]*(\bfile:|petsc)/m.test(text)) parseProblem(text);
  else check(text);
}

/** What is done with each kind of step. Any other language fails. */
export const ACTIONS = {
  sh: runCommand,
  flags: checkFlags,
  text: ({ code }, { printed }) => expectLines(printed, code),
  js: runProgram,
  ts: checkTypes,
  yaml: checkProblem,
};

/** Whether the machine has the outside programs that the steps call. A notice names what it lacks. */
export function canFollow(steps) {
  const calls = (pattern) => steps.some(({ code }) => pattern.test(code));
  if (calls(/^gmsh /) && !program('gmsh')) return false;
  return !calls(/^mpiexec |loadPetsc|bench -- cluster/) || Boolean(petscRanks());
}

const needsCheckout = ({ kind, code }) =>
  kind === 'sh' && /^np[mx] /.test(code) && !standInFor(code)?.check;

/** Takes the steps in order, in a fresh folder. */
export async function follow(steps) {
  const folder = freshFolder({ isCheckout: steps.some(needsCheckout) });
  const reader = { folder, printed: '', problemFile: 'examples/interior-layer.yaml' };
  try {
    for (const step of steps) {
      try {
        if (step.file) writeFileSync(join(folder.cwd, step.file), step.code);
        if (step.source) expectLines(read(step.source), step.code);
        else await ACTIONS[step.kind](step, reader);
      } catch (error) {
        error.message = `${step.place}: ${error.message}`;
        throw error;
      }
    }
  } finally {
    rmSync(folder.base, { recursive: true });
  }
}
