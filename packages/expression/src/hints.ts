// What to tell people who write a formula as they would on paper or in another language.
import { nearestWord, suggestion } from '@fem/core';
import { quote } from './error.js';
import { isFunctionName, STANDARD_VARIABLES, WORD_OPERATORS } from './names.js';
import { functions } from './operators.js';

export const DECIMAL_COMMA = 'For a decimal, write a point: 0.5, not 0,5.';
const CONDITIONAL = 'Write a choice as "condition ? a : b".';
const COMPARISONS = 'The comparisons are <, <=, >, >=, == and !=.';

const CHARACTER_HINTS: readonly (readonly [RegExp, string])[] = [
  [/^(=[<>]|~=)/, COMPARISONS],
  [/^=/, 'To compare, write "=="; otherwise give only the right-hand side of the equation.'],
  [/^&/, 'Write "and" in place of "&&".'],
  [/^\|\|/, 'Write "or" in place of "||".'],
  [/^\|/, 'Write abs(a) for an absolute value, and "or" between conditions.'],
  [/^[!~]/, 'Write "not" to negate a condition, and "!=" for "is not equal to".'],
  [/^%/, 'Write mod(a, b) for a remainder.'],
  [/^[[\]{}]/, 'Only round brackets group terms.'],
  [/^[⁰¹²³⁴-⁹⁻]/, 'Write a power with "^", as in x^2.'],
  [/^√/, 'Write sqrt(a) for a root.'],
  [/^;/, 'Commas separate arguments, and nothing ends a formula.'],
  [/^\.[*/^]/, 'Write the operator without the point.'],
  [/^\./, 'A point belongs in a number; functions and pi need no prefix.'],
  [/^["'“”‘’]/, 'A formula holds no quotation marks.'],
];

/** Why `rest`, which starts with no token, cannot be read. */
export function explainCharacter(rest: string): string {
  const [character] = rest;
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  const shown = /[!-~]/.test(character) ? quote(character) : `the character U+${code}`;
  const hint = CHARACTER_HINTS.find(([pattern]) => pattern.test(rest))?.[1];
  return `${shown} has no meaning here. ${hint ?? 'Remove it.'}`;
}

const NAME_HINTS: readonly (readonly [RegExp, string])[] = [
  [/^ln$/, 'The natural logarithm is log(a).'],
  [/^(lg|log2)$/, 'The logarithms are log, which is natural, and log10.'],
  [/^(pow|power|sqr)$/, 'Write a power as a^b.'],
  [/^e$/, 'Write exp(a) for e^a, and exp(1) for the number e.'],
  [/^(if|then|else|where)$/, CONDITIONAL],
  [/^(true|false)$/, 'Write 1 for true and 0 for false.'],
  [/^(heaviside|step)$/, 'A comparison is worth 1 or 0, so write (a > 0).'],
  [/^(math|np|numpy)$/, 'Functions and pi need no prefix.'],
];

/** Why a name is unknown. `values` are the variables and constants that the formula may use. */
export function explainName(name: string, values: string[], isCalled: boolean): string {
  if (STANDARD_VARIABLES.includes(name)) {
    return `this formula cannot depend on "${name}". It may use: ${values.slice(0, 30).join(', ')}.`;
  }
  const unknown = `${quote(name)} is not a known ${isCalled ? 'function' : 'name'}.`;
  const lower = name.toLowerCase();
  const functionNames = Object.keys(functions);
  const otherCase = [...values, ...functionNames, ...WORD_OPERATORS].find(
    (known) => known.toLowerCase() === lower,
  );
  if (otherCase) return `${unknown} Did you mean "${otherCase}"? Letter case matters.`;
  const hint = NAME_HINTS.find(([pattern]) => pattern.test(lower))?.[1];
  if (hint) return `${unknown} ${hint}`;
  if (isCalled) return `${unknown} ${suggestion(name, functionNames)}`;
  return `${unknown} ${explainJoined(name, values) ?? suggestion(name, values)}`;
}

/** Recognises `xy` and `sinx`, unless they look more like a misspelt parameter. */
function explainJoined(name: string, values: string[]): string | undefined {
  const last = values.find((value) => name.endsWith(value));
  if (last === undefined) return undefined;
  const first = name.slice(0, -last.length);
  if (isFunctionName(first)) return `Did you mean "${first}(${last})"?`;
  const isMisspelt = (nearestWord(name, values) ?? first).length >= name.length;
  return values.includes(first) && !isMisspelt ? `Did you mean "${first}*${last}"?` : undefined;
}

/** Why the token `next` cannot follow the complete value that ends in `previous`. */
export function explainAdjacent(previous: string, next: string, touching: boolean): string {
  const missing = `an operator is missing before ${quote(next)}.`;
  if (WORD_OPERATORS.includes(next.toLowerCase())) {
    return `${missing} Join conditions with "and" or "or", in small letters.`;
  }
  if (next === 'if') return `${missing} ${CONDITIONAL}`;
  if (touching && /^[\d.]/.test(previous) && /^([eEdD]\d*$|\.)/.test(next)) {
    return 'this number is malformed. Write it like 2.5 or 2.5e-3, and a product with "*".';
  }
  return `${missing} For a product, write ${quote(`${previous}*${next}`)}.`;
}
