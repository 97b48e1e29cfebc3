import { FemError } from '@fem/core';
import { CommanderError } from 'commander';
import { createProgram } from './program.js';
import { onRanks } from './ranks.js';
import { reportFailure } from './terminal.js';

function usageError({ code, message }: CommanderError): FemError {
  const reason =
    code === 'commander.help'
      ? 'a command is needed'
      : message.replace(/^error: /, '').replace(/\s+/g, ' ');
  return new FemError(
    'invalid-input',
    `${reason[0].toUpperCase()}${reason.slice(1).replace(/\.$/, '')}. See "fem --help".`,
  );
}

/** Does what the words after `fem` say. A failure is printed, and sets the exit status of the process. */
export async function run(words: readonly string[]): Promise<void> {
  try {
    await onRanks(words[0], () => createProgram().parseAsync(words, { from: 'user' }));
  } catch (error) {
    const wantsJson = words.includes('--json');
    if (!(error instanceof CommanderError)) reportFailure(error, wantsJson);
    else if (error.exitCode !== 0) reportFailure(usageError(error), wantsJson);
  }
}
