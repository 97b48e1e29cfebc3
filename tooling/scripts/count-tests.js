// count-tests.js FOLDER [SCRIPT…]: adds up vitest's reports. Each script named has failed.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const [folder, ...failedScripts] = process.argv.slice(2);
const reports = readdirSync(folder).map((name) =>
  JSON.parse(readFileSync(join(folder, name), 'utf8')),
);
const total = (key) => reports.reduce((sum, report) => sum + report[key], 0);

// A failed `test` script adds nothing if a failed test already accounts for it.
const failedTests = total('numFailedTests');
const failed =
  failedTests + failedScripts.filter((script) => script !== 'test' || failedTests === 0).length;
if (failedScripts.length > 0) console.log(`Failed: ${failedScripts.join(', ')}`);
if (total('numPendingTests') > 0) console.log(`Skipped tests: ${total('numPendingTests')}`);
console.log(`${total('numPassedTests')} passed, ${failed} failed`);
process.exitCode = failed > 0 || total('numPassedTests') === 0 ? 1 : 0;
