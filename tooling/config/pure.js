// A package is built into one file, in which `sideEffects: false` no longer tells a user's bundler
// what it may drop: one table that is made by a call would keep all the code that it names. So this
// marks each computed constant at the top of a module as pure, which the packages promise anyway.
import { readFile } from 'node:fs/promises';
import ts from 'typescript';

const isPlain = (node) =>
  ts.isLiteralExpression(node) || ts.isArrowFunction(node) || ts.isIdentifier(node);

function markPure(path, text) {
  const values = ts
    .createSourceFile(path, text, ts.ScriptTarget.Latest)
    .statements.filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .map(({ initializer }) => initializer)
    .filter((value) => value && !isPlain(value));
  return values.reduceRight(
    (code, { pos, end }) =>
      `${code.slice(0, pos)} /* @__PURE__ */ (() => (${code.slice(pos, end)}))()${code.slice(end)}`,
    text,
  );
}

/** An esbuild plugin. It keeps every line where it is, so source maps still hold. */
export const pureConstants = {
  name: 'pure-constants',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      contents: markPure(path, await readFile(path, 'utf8')),
      loader: 'ts',
    }));
  },
};
