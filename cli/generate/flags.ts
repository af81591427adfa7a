import { Command, InvalidArgumentError, Option } from 'commander';
import { PLATFORM_IDS, type Platform } from '../../lib/tools/authoring/deploying/snippets/platform-ids.ts';
import { GENERATED_IDS, type GeneratedId } from '../../lib/tools/authoring/generating/generated-sources.ts';
import { CHOICES, PRESETS, type Choice } from '../../lib/tools/authoring/generating/intent.ts';
import { checkToken } from '../../lib/tools/authoring/generating/typed-choices.ts';
import { cacertOption, connectToOption, headerOption, parseSite, repeatable, sourceNamed } from '../flag-values.ts';
import type { ConnectTo } from '../http/connect-to.ts';

export interface GenerateFlags extends Partial<Record<'training' | 'aiSearch' | 'assistants' | 'search', Choice>> {
  preset?: keyof typeof PRESETS;
  allBots?: boolean;
  allow?: string[];
  block?: string[];
  private?: string[];
  site?: URL;
  merge?: string;
  only?: GeneratedId[];
  connectTo?: ConnectTo[];
  header?: [name: string, value: string][];
  cacert?: string;
  out?: string;
  force?: boolean;
  dryRun?: boolean;
  platform?: Platform;
}

function parseToken(typed: string): string {
  const checked = checkToken(typed);
  if ('problem' in checked) throw new InvalidArgumentError(checked.problem);
  return checked.value;
}

function parseSource(typed: string): GeneratedId {
  const id = GENERATED_IDS.find((known) => known === sourceNamed(typed));
  if (!id) throw new InvalidArgumentError(`Give one of ${GENERATED_IDS.join(', ')}.`);
  return id;
}

export function generateFlags(): Command {
  const choice = (flag: string, who: string): Option => new Option(`--${flag} <choice>`, who).choices(CHOICES);
  return new Command('generate')
    .description('change a site’s policy files as you ask, and in no other way')
    .addOption(
      new Option('--preset <name>', 'undo earlier runs, and make a usual set of choices').choices(Object.keys(PRESETS)),
    )
    .addOption(choice('training', 'bots that collect pages to train models'))
    .addOption(choice('ai-search', 'bots that index pages for AI answers'))
    .addOption(choice('assistants', 'bots that fetch a page when a person asks'))
    .addOption(choice('search', 'classic search engines'))
    .option('--all-bots', 'apply the choices to the listed bots too')
    .option('--allow <token>', 'let one bot in, whatever its purpose (repeatable)', repeatable(parseToken))
    .option('--block <token>', 'keep one bot out, whatever its purpose (repeatable)', repeatable(parseToken))
    .option('--private <path>', 'close a path to every bot (repeatable)', repeatable(String))
    .option('--site <domain>', 'the site’s domain, for robots-trust.json', parseSite)
    .option('--merge <file|url>', 'the robots.txt to merge into (default: the one in --out)')
    .addOption(connectToOption())
    .addOption(headerOption())
    .addOption(cacertOption())
    .option(
      '--only <source>',
      'write only this, and leave the rest out of the snippets (repeatable)',
      repeatable(parseSource),
    )
    .option('--out <folder>', 'write the files there instead of printing them')
    .option('--dry-run', 'print a unified diff, and write nothing')
    .option('--force', 'replace a file that cannot be merged, and lose what it holds')
    .addOption(new Option('--platform <name>', 'also print deployment snippets').choices(PLATFORM_IDS));
}
