import { erf, erfc } from './error-function.js';

/** What an operator computes, from up to three operands. */
type Evaluate = (a: number, b: number, c: number) => number;

/** 1 or 0, or NaN if an operand is: an undefined value must not pick a branch unnoticed. */
function truth(holds: boolean, a: number, b: number): number {
  return a !== a || b !== b ? NaN : holds ? 1 : 0;
}

function mod(a: number, b: number): number {
  const rest = a % b;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
}

/** `Math.hypot` is slow, and is needed only where the squares leave the range of doubles. */
function hypot(a: number, b: number, c: number): number {
  const square = a * a + b * b + c * c;
  return square < 1e-290 || square > 1e290 ? Math.hypot(a, b, c) : Math.sqrt(square);
}

/** The product that derivatives use, in which zero times infinity is zero. */
function times(a: number, b: number): number {
  const product = a * b;
  return product === product || a !== a || b !== b ? product : 0;
}

/** The functions that a formula may call. */
export const functions = {
  abs: Math.abs,
  sign: Math.sign,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  erf,
  erfc,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  floor: Math.floor,
  ceil: Math.ceil,
  mod,
  hypot,
} satisfies Record<string, Evaluate>;

const symbols = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': Math.pow,
  negate: (a) => -a,
  times,
  '<': (a, b) => truth(a < b, a, b),
  '<=': (a, b) => truth(a <= b, a, b),
  '>': (a, b) => truth(a > b, a, b),
  '>=': (a, b) => truth(a >= b, a, b),
  '==': (a, b) => truth(a === b, a, b),
  '!=': (a, b) => truth(a !== b, a, b),
  and: (a, b) => truth(a !== 0 && b !== 0, a, b),
  or: (a, b) => truth(a !== 0 || b !== 0, a, b),
  not: (a) => truth(a === 0, a, a),
  '?': (condition, a, b) => (condition !== condition ? NaN : condition !== 0 ? a : b),
} satisfies Record<string, Evaluate>;

export type FunctionName = keyof typeof functions;
export type Operator = FunctionName | keyof typeof symbols;

/** The meaning of every operator, for folding, interpreting and compiling alike. */
export const operators: Readonly<Record<Operator, Evaluate>> = { ...functions, ...symbols };
