import { ExpressionError } from './error.js';
import { explainCharacter } from './hints.js';
import { NAME, WORD_OPERATORS } from './names.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  /** As typed, but symbols and minus signs in their plain form. */
  readonly text: string;
  readonly position: number;
}

const NUMBER = '(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?';
const SYMBOL = '\\*\\*|[<>=!]=|[-+*/^<>?:,()≤≥≠]';
const SPELLINGS: Record<string, string> = { '**': '^', '≤': '<=', '≥': '>=', '≠': '!=' };

/** Replaces typographic signs one for one, so that positions stay as they are. */
function plain(formula: string): string {
  return formula
    .replace(/[−–‐‑]/g, '-')
    .replace(/[×·⋅∙∗]/g, '*')
    .replace(/÷/g, '/')
    .replace(/\u200b/g, ' ');
}

/** Returns a function that gives the next token at each call, and `end` ever after. */
export function tokenize(formula: string): () => Token {
  const source = plain(formula);
  const pattern = new RegExp(`\\s*((${NUMBER})|(${NAME})|${SYMBOL}|)`, 'uy');
  return () => {
    const [, text, number, name] = pattern.exec(source)!;
    const position = pattern.lastIndex - text.length;
    if (number) return { kind: 'number', text, position };
    if (name) return { kind: WORD_OPERATORS.includes(name) ? 'symbol' : 'name', text, position };
    if (text) return { kind: 'symbol', text: SPELLINGS[text] ?? text, position };
    if (position === source.length) return { kind: 'end', text, position };
    throw new ExpressionError(formula, position, explainCharacter(source.slice(position)));
  };
}
