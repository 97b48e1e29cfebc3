import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const GNU_TIME = '/usr/bin/time';

export const canMeasureMemory = (): boolean =>
  existsSync(GNU_TIME) && works([GNU_TIME, '-f', '%M', 'true']);

/** One whole process, from its start to its exit. */
export interface Measurement {
  readonly seconds: number;
  /** The peak resident size, if GNU time is there to tell. */
  readonly megabytes?: number;
  /** The JSON object that it printed, unless it failed or ran out of time. */
  readonly output?: Record<string, unknown>;
}

export function works([program, ...args]: readonly string[]): boolean {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

function parseOutput(text: string): Measurement['output'] {
  try {
    return JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1));
  } catch {
    return undefined;
  }
}

export function measure(command: readonly string[], limitSeconds = 600): Measurement {
  // `timeout` ends the program itself; a signal to GNU time would leave it running.
  const [program, ...args] = canMeasureMemory()
    ? [GNU_TIME, '-f', 'peak %M', 'timeout', `${limitSeconds}`, ...command]
    : command;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: 'utf8',
    timeout: Math.ceil(1000 * limitSeconds) + 5000,
  });
  const seconds = (performance.now() - start) / 1000;
  const kilobytes = /peak (\d+)\s*$/.exec(stderr)?.[1];
  return {
    seconds,
    megabytes: kilobytes ? Number(kilobytes) / 1024 : undefined,
    output: status === 0 ? parseOutput(stdout) : undefined,
  };
}

/** The run with the median time. */
export function median(runs: readonly Measurement[]): Measurement {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[(runs.length - 1) >> 1];
}
