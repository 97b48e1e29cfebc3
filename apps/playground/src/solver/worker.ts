import { FemError } from '@fem/core';
import { ProblemError } from '@fem/problem';
import type { Failure, Reply, Request } from './protocol.js';
import { runJob } from './run-job.js';

const send = (reply: Reply): void => postMessage(reply);

function failureOf(error: unknown): Failure {
  if (!(error instanceof FemError)) return { message: `The solver stopped unexpectedly: ${error}` };
  return {
    // The rival method is passed as a setting, which a user of the page never sees.
    message: error.message.replace(/^--set: /, ''),
    line: error instanceof ProblemError ? error.line : undefined,
  };
}

let controller = new AbortController();

onmessage = async ({ data: request }: MessageEvent<Request>) => {
  if (request.kind === 'stop') return controller.abort();
  controller = new AbortController();
  try {
    send(await runJob(request.job, send, controller.signal));
  } catch (error) {
    send({ kind: 'failed', failure: failureOf(error) });
  }
};
