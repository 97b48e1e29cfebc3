import * as z from 'zod';
import { scalarSchema } from './equation.js';
import { choice, keys, text, wanting, type Values } from './values.js';

export const timeSchema = (is: Values) => {
  const count = is.number({ whole: true, least: 1 });
  const checkpoint = keys({
    file: text().describe('Relative to the problem file.'),
    every: count.optional().describe('Steps between checkpoints. Default: every few seconds.'),
  });
  return keys({
    initial: scalarSchema(is).prefault(0).describe('The values at t = 0.'),
    end: is.number({ above: 0 }),
    step: is
      .number({ above: 0 })
      .optional()
      .describe('Default: a hundredth of the run, or less where positivity or stability needs it.'),
    scheme: choice([
      'crank-nicolson',
      'backward-euler',
      'fractional-step',
      'tr-ab2',
      'heun',
      'ssp-rk3',
    ]).optional(),
    tolerance: is
      .number({ above: 0 })
      .optional()
      .describe('The error allowed in one step, under step control.'),
    averageEvery: is
      .number({ whole: true, least: 0 })
      .optional()
      .describe('For tr-ab2. Default 10; 0 is never.'),
    saveEvery: count
      .optional()
      .describe('Steps between the frames of a series. Default: about 100 frames.'),
    checkpoint: z
      .union(
        [text().transform((file) => ({ file, every: undefined })), checkpoint],
        wanting('a file name or { file, every }'),
      )
      .optional(),
  });
};
