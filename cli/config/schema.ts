import type { Option } from 'commander';
import * as z from 'zod/mini';
import { expectationFileSchema } from '../../lib/tools/gates/expectation-file.ts';
import { checkFlags } from '../check/flags.ts';

/** These say which file to read, and how. */
const ONLY_ON_COMMAND_LINE = ['config', 'live'];

export const storableOptions = (): Option[] =>
  checkFlags().options.filter((option) => !ONLY_ON_COMMAND_LINE.includes(option.name()));

function valueSchema(option: Option): z.ZodMiniType {
  if (option.isBoolean()) return z.boolean('true or false');
  if (option.argChoices) return z.enum(option.argChoices, `one of: ${option.argChoices.join(', ')}`);
  return z.union([z.string(), z.number(), z.array(z.string())], 'text, a number or a list of texts');
}

/** The pages, and each of the command's flags under its name in camel case. */
export const checkSchema = (): z.ZodMiniType =>
  z.strictObject(
    {
      urls: z.optional(z.array(z.string('a list of addresses'), 'a list of addresses')),
      ...Object.fromEntries(
        storableOptions().map((option) => [option.attributeName(), z.optional(valueSchema(option))]),
      ),
    },
    'an object',
  );

export const configSchema = (): z.ZodMiniType =>
  z.partial(z.extend(expectationFileSchema, { check: z.optional(checkSchema()) }));
