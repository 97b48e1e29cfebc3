import { FemError } from '@fem/core';

/** PETSc's options by name, dash included. A switch has the value null. */
export type OptionList = ReadonlyMap<string, string | null>;

const isName = (word: string): boolean => /^-[a-z]/i.test(word) && !/^-inf(inity)?$/i.test(word);

/** Reads options as they are written on PETSc's command line. Quotes keep a value together. */
export function parseOptions(text: string): OptionList {
  const options = new Map<string, string | null>();
  let name: string | undefined;
  for (const word of text.match(/"[^"]*"|'[^']*'|\S+/g) ?? []) {
    if (isName(word)) options.set((name = word.toLowerCase()), null);
    else if (name) {
      options.set(name, word.replace(/^(["'])(.*)\1$/, '$2'));
      name = undefined;
    } else {
      throw new FemError(
        'invalid-input',
        `In the options for PETSc, "${word}" follows no name. Write them as in "-ksp_type gmres -pc_type asm".`,
      );
    }
  }
  return options;
}
