// npm run test:manual: every page that has commands or programs, and the head of each example.
import { test } from 'vitest';
import { canFollow, follow } from './follow.js';
import { exampleHeads, pages } from './pages.js';
import { standInFor } from './stand-ins.js';

const isSlow = ({ kind, code }) =>
  kind === 'sh' ? !standInFor(code)?.check : /^(flags|js|ts)$/.test(kind);

for (const { path, steps } of [...pages, ...exampleHeads()]) {
  if (steps.some(isSlow))
    test.concurrent.runIf(canFollow(steps))(`${path} can be followed`, () => follow(steps));
}
