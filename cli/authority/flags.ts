import { Command, InvalidArgumentError, Option } from 'commander';
import { ACTIONS, ENTITY_ID, STATUSES } from '../../lib/report/vocabulary.ts';
import { cacertOption, connectToOption, parseSite, repeatable, wholeNumber } from '../flag-values.ts';
import type { ConnectTo } from '../http/connect-to.ts';
import { OUTPUT_FORMATS, type OutputFormat } from '../output/formats.ts';
import type { TestEntity } from '../testing/types.ts';

export interface AuthorityCheckFlags {
  url: URL;
  keys: string;
  answer?: string;
  context?: string;
  format?: OutputFormat;
  output?: string;
  connectTo?: ConnectTo[];
  cacert?: string;
}

export interface AuthorityServeFlags extends Pick<TestEntity, 'status' | 'action' | 'legalName'> {
  entity: string;
  site?: string[];
  port: number;
}

export function authorityCheckFlags(): Command {
  return new Command('check')
    .description('hold an authority’s endpoint, or a saved answer, to the trstd protocol')
    .argument('<endpoint>', 'the address in a shop’s tag')
    .requiredOption('--url <page>', 'a page in that entity’s scope', parseSite)
    .requiredOption('--keys <url|file>', 'the authority’s key set')
    .option('--answer <file>', 'judge a saved answer, and ask the endpoint nothing')
    .option('--context <intent>', 'the context that the saved answer was asked with, or none')
    .addOption(
      new Option('--format <format>', 'default: table, or what the --output name ends in').choices(OUTPUT_FORMATS),
    )
    .option('--output <file>', 'write to a file instead of standard output')
    .addOption(connectToOption())
    .addOption(cacertOption());
}

/** As it was typed, since a scheme narrows the scope only if it was given. */
const parseScope = (typed: string): string => parseSite(typed) && typed;

function parseEntityId(text: string): string {
  if (ENTITY_ID.test(text)) return text;
  throw new InvalidArgumentError('Give at most 128 letters, digits, dots, dashes, underscores and tildes.');
}

export function authorityServeFlags(): Command {
  return new Command('serve')
    .description('run a signing authority on loopback, to test a shop’s tag')
    .option(
      '--site <site>',
      'a site that it answers for (repeatable; default: localhost and 127.0.0.1)',
      repeatable(parseScope),
    )
    .option('--entity <id>', 'the entity’s id', parseEntityId, 'test-shop')
    .addOption(new Option('--status <status>', 'the status that it signs (default: verified)').choices(STATUSES))
    .addOption(new Option('--action <action>', 'add an assessment with this action').choices(ACTIONS))
    .option('--legal-name <name>', 'the business’s name')
    .option('--port <port>', '0 picks a free one', wholeNumber(0, 65_535), 0);
}
