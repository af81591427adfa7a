import * as z from 'zod/mini';
import { expectationFileSchema } from '#lib/tools/gates/expectation-file.ts';
import { optionsFor } from './read.ts';
import type { ValueType } from './value-types.ts';

/** `--config`, `--live` and `--accept` say which file to read, and what to do with it. */
export const STORED_OPTIONS = optionsFor('check').filter(({ name }) => !/^(config|live|accept)$/.test(name));

function valueSchema({ placeholder, choices, isRepeatable }: ValueType): z.ZodMiniType {
  if (!placeholder) return z.boolean('true or false');
  if (choices && !isRepeatable) return z.enum(choices, `one of: ${choices.join(', ')}`);
  return z.union([z.string(), z.number(), z.array(z.string())], 'text, a number or a list of texts');
}

/** A config file's `check`: the pages, and that command's flags. */
export const checkSchema = z.strictObject(
  {
    urls: z.optional(z.array(z.string('a list of addresses'), 'a list of addresses')),
    ...Object.fromEntries(
      STORED_OPTIONS.map(({ name, type, help }) => [name, z.optional(valueSchema(type)).check(z.describe(help))]),
    ),
  },
  'an object',
);

export const configSchema = z.partial(z.extend(expectationFileSchema, { check: z.optional(checkSchema) }));
