import { checkKeys } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import { ExpressionError, quote } from './error.js';
import { apply, constant, variable } from './expression.js';
import type { Expression } from './expression.js';
import { DECIMAL_COMMA, explainAdjacent, explainName } from './hints.js';
import { isBuiltIn, isFunctionName, PI_NAMES } from './names.js';
import type { FunctionName, Operator } from './operators.js';
import { tokenize } from './tokenize.js';
import type { Token } from './tokenize.js';

/** The names that a formula may use, besides `pi` and the functions. */
export interface ParseOptions {
  /** By default `x`, `y`, `z` and `t`. */
  readonly variables?: readonly string[];
  /** Named numbers, which are folded into the expression. */
  readonly constants?: Readonly<Record<string, number>> | ReadonlyMap<string, number>;
}

const MOST_CHARACTERS = 100_000;
const DEEPEST_NESTING = 200;
const COMPARISONS: Operator[] = ['<', '<=', '>', '>=', '==', '!='];

/** The least and most arguments of a function, and that in words. */
function arity(name: FunctionName): [number, number, string] {
  if (name === 'min' || name === 'max') return [2, Infinity, 'two or more arguments'];
  if (name === 'hypot') return [2, 3, 'two or three arguments'];
  return name === 'atan2' || name === 'mod' ? [2, 2, 'two arguments'] : [1, 1, 'one argument'];
}

/** Recursive descent, with one method for each level of precedence, from the loosest. */
class Parser {
  private readonly nextToken: () => Token;
  private token: Token;
  private previous: Token;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly scope: ReadonlyMap<string, Expression>,
  ) {
    this.nextToken = tokenize(text);
    this.previous = this.token = this.nextToken();
  }

  formula(): Expression {
    if (this.token.kind === 'end') this.fail('it is empty. Give a number or a formula.');
    const result = this.conditional();
    if (this.token.text !== '') this.failAfterValue();
    return result;
  }

  /** A chain `c ? a : d ? b : …` is a flat list of cases, so it does not count as nesting. */
  private conditional(): Expression {
    const cases: [Expression, Expression][] = [];
    let last = this.disjunction();
    while (this.accept('?')) {
      const question = this.previous;
      cases.push([last, this.nested(() => this.conditional())]);
      if (this.token.kind === 'end' || this.token.text === ')') {
        this.fail('this "?" has no ":". Write a choice as "condition ? a : b".', question);
      }
      if (!this.accept(':')) this.failAfterValue();
      last = this.disjunction();
    }
    return cases.reduceRight((otherwise, pair) => apply('?', ...pair, otherwise), last);
  }

  private disjunction(): Expression {
    return this.chain(['or'], () => this.chain(['and'], () => this.negation()));
  }

  private negation(): Expression {
    if (!this.accept('not')) return this.comparison();
    const operand = this.nested(() => this.negation());
    return apply('not', operand);
  }

  private comparison(): Expression {
    const left = this.sum();
    const operator = this.acceptAny(COMPARISONS);
    if (!operator) return left;
    const right = this.sum();
    const second = this.acceptAny(COMPARISONS);
    if (second) {
      const joined = `"a ${operator} b and b ${second} c"`;
      this.fail(`comparisons cannot be chained. Join them with "and": ${joined}.`, this.previous);
    }
    return apply(operator, left, right);
  }

  private sum(): Expression {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private signed(): Expression {
    const sign = this.acceptAny(['+', '-']);
    if (!sign) return this.power();
    const operand = this.nested(() => this.signed());
    return sign === '-' ? apply('negate', operand) : operand;
  }

  private power(): Expression {
    const base = this.primary();
    if (!this.accept('^')) return base;
    const exponent = this.nested(() => this.signed());
    return apply('^', base, exponent);
  }

  private primary(): Expression {
    const token = this.token;
    if (token.kind === 'end' || (token.kind === 'symbol' && token.text !== '(')) {
      this.failWithoutValue();
    }
    if (token.kind === 'name') return this.named();
    this.advance();
    if (token.kind === 'number') {
      const value = Number(token.text);
      if (value === Infinity) this.fail('this number is beyond the largest, 1.8e308.', token);
      return constant(value);
    }
    const inner = this.nested(() => this.conditional());
    this.close(token);
    return inner;
  }

  private named(): Expression {
    const token = this.token;
    const name = token.text;
    if (isFunctionName(name)) return this.call(name);
    const value = PI_NAMES.includes(name) ? constant(Math.PI) : this.scope.get(name);
    if (!value) {
      const isCalled = /^\s*\(/.test(this.text.slice(token.position + name.length));
      this.fail(explainName(name, [...this.scope.keys(), 'pi'], isCalled));
    }
    this.advance();
    return value;
  }

  private call(name: FunctionName): Expression {
    const token = this.token;
    this.advance();
    if (!this.accept('(')) {
      this.fail(`"${name}" is a function, so brackets must follow it: ${name}(…).`, token);
    }
    const open = this.previous;
    const operands: Expression[] = [];
    let decimalCommas = 0;
    if (this.token.text !== ')') {
      do {
        operands.push(this.nested(() => this.conditional()));
        if (this.atDecimalComma()) decimalCommas++;
      } while (this.accept(','));
    }
    this.close(open);
    this.checkArgumentCount(name, operands.length, decimalCommas, token);
    if (name === 'min' || name === 'max') return operands.reduce((a, b) => apply(name, a, b));
    if (name === 'hypot' && operands.length === 2) operands.push(constant(0));
    return apply(name, ...operands);
  }

  private checkArgumentCount(
    name: FunctionName,
    count: number,
    decimalCommas: number,
    token: Token,
  ): void {
    const [least, most, wanted] = arity(name);
    if (count >= least && count <= most) return;
    const hint = count > most && count - decimalCommas <= most ? ` ${DECIMAL_COMMA}` : '';
    this.fail(`${name} takes ${wanted}, but has ${count}.${hint}`, token);
  }

  /** Whether the token is a comma that joins a whole number to more digits, as in 0,5. */
  private atDecimalComma(): boolean {
    const { previous, token, text } = this;
    const digits = text.slice(previous.position, token.position);
    return /^\d+$/.test(digits) && /^,\d+(?![\d.])/.test(text.slice(token.position));
  }

  /** Operands joined by operators that bind to the left. */
  private chain(operators: Operator[], operand: () => Expression): Expression {
    let result = operand();
    for (let next; (next = this.acceptAny(operators));) result = apply(next, result, operand());
    return result;
  }

  private nested(inner: () => Expression): Expression {
    if (++this.depth > DEEPEST_NESTING) {
      this.fail(`it is nested more than ${DEEPEST_NESTING} deep, the limit. Simplify it.`);
    }
    const result = inner();
    this.depth--;
    return result;
  }

  private close(open: Token): void {
    if (this.token.kind === 'end') this.fail('this "(" is never closed. Add a ")".', open);
    if (!this.accept(')')) this.failAfterValue();
  }

  private advance(): void {
    this.previous = this.token;
    this.token = this.nextToken();
  }

  private accept(symbol: string): boolean {
    const found = this.token.text === symbol;
    if (found) this.advance();
    return found;
  }

  private acceptAny(operators: Operator[]): Operator | undefined {
    return operators.find((operator) => this.accept(operator));
  }

  private failWithoutValue(): never {
    const { previous, token } = this;
    if (token.text === 'not') this.fail('"not" binds loosely, so bracket it here: (not a).');
    if (previous.text === '<' && token.text === '>') this.fail('write "!=" in place of "<>".');
    const place = previous === token ? `before "${token.text}"` : `after "${previous.text}"`;
    this.fail(`a number, a name or "(" is missing ${place}.`);
  }

  private failAfterValue(): never {
    const { previous, token } = this;
    if (token.text === ')') this.fail('this ")" has no "(" to match. Remove it, or add one.');
    if (token.text === ':') this.fail('this ":" has no "?" before it. To divide, write "/".');
    if (token.text === ',') {
      const hint = this.atDecimalComma() ? ` ${DECIMAL_COMMA}` : '';
      this.fail(`a comma can only separate the arguments of a function.${hint}`);
    }
    const touching = previous.position + previous.text.length === token.position;
    this.fail(explainAdjacent(previous.text, token.text, touching));
  }

  private fail(reason: string, token = this.token): never {
    throw new ExpressionError(this.text, token.position, reason);
  }
}

function makeScope(options: ParseOptions): Map<string, Expression> {
  checkKeys(options, ['variables', 'constants'], 'the options of parse');
  const { variables = ['x', 'y', 'z', 't'], constants = {} } = options;
  const scope = new Map<string, Expression>();
  const define = (name: string, value: Expression) => {
    if (isBuiltIn(name) || scope.has(name)) {
      const reason = 'already has a meaning in formulas. Choose another name';
      throw invalidInput(`${quote(name)} ${reason}.`);
    }
    scope.set(name, value);
  };
  for (const name of new Set(variables)) define(name, variable(name));
  for (const [name, value] of constants instanceof Map ? constants : Object.entries(constants)) {
    if (typeof value !== 'number') {
      throw invalidInput(`The constant ${quote(name)} must be a number.`);
    }
    define(name, constant(value));
  }
  return scope;
}

/**
 * Reads a formula of at most 100,000 characters, nested at most 200 deep, and folds its constants.
 * Throws an `ExpressionError` that points at the first fault.
 */
export function parse(text: string, options: ParseOptions = {}): Expression {
  if (typeof text !== 'string') {
    throw invalidInput(`A formula must be a string, but this is ${typeof text}.`);
  }
  if (text.length > MOST_CHARACTERS) {
    const reason = `it is longer than ${MOST_CHARACTERS} characters, the limit. Shorten it.`;
    throw new ExpressionError(text, MOST_CHARACTERS, reason);
  }
  return new Parser(text, makeScope(options)).formula();
}
