import { FemError } from '@fem/core';

const QUOTED_AROUND = 50;
const QUOTED_AHEAD = 12;

/** Part of a text, on one line and in quotes, with an ellipsis where it goes on. */
export function quote(text: string, from = 0, to = QUOTED_AROUND): string {
  const part = text.slice(from, to).replace(/\s/g, ' ').replace(/\p{C}/gu, '\ufffd');
  return `"${from > 0 ? '…' : ''}${part}${to < text.length ? '…' : ''}"`;
}

/** A formula that cannot be parsed. Its code is `invalid-expression`. */
export class ExpressionError extends FemError {
  override readonly name: string = 'ExpressionError';

  /**
   * @param formula The text that was parsed.
   * @param position The index in it of the character at fault, from 0. Messages count from 1.
   * @param reason What is wrong there, and what to do.
   */
  constructor(
    readonly formula: string,
    readonly position: number,
    readonly reason: string,
  ) {
    const from = Math.max(0, Math.min(position, formula.length - QUOTED_AROUND) - QUOTED_AROUND);
    const quoted = quote(formula, from, from + 2 * QUOTED_AROUND);
    const place =
      position < formula.length
        ? `character ${position + 1} (${quote(formula.slice(position), 0, QUOTED_AHEAD)})`
        : 'its end';
    super('invalid-expression', `In the formula ${quoted}, at ${place}: ${reason}`);
  }
}
