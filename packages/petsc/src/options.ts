import { invalidInput, shown } from '@fem/core/parts';

/** PETSc's options by name, dash included. A switch has the value null. */
export type OptionList = ReadonlyMap<string, string | null>;

const EXAMPLE = 'Write them as in "-ksp_type gmres -pc_type asm".';

const isName = (word: string): boolean => /^-[a-z]/i.test(word) && !/^-inf(inity)?$/i.test(word);

/** Reads options as they are written on PETSc's command line. Quotes keep a value together. */
export function parseOptions(text: string): OptionList {
  if (typeof text !== 'string')
    throw invalidInput(`The options for PETSc must be text, not ${shown(text)}. ${EXAMPLE}`);
  const options = new Map<string, string | null>();
  let name: string | undefined;
  for (const word of text.match(/"[^"]*"|'[^']*'|\S+/g) ?? []) {
    if (isName(word)) options.set((name = word.toLowerCase()), null);
    else if (name) {
      options.set(name, word.replace(/^(["'])(.*)\1$/, '$2'));
      name = undefined;
    } else {
      throw invalidInput(`In the options for PETSc, "${word}" follows no name. ${EXAMPLE}`);
    }
  }
  return options;
}
