import { Command, Option } from 'commander';
import { checkFlags, type CheckFlags } from '../check/flags.ts';

export const WATCH_FORMATS = ['table', 'markdown', 'json'] as const;

export interface WatchFlags extends CheckFlags {
  state: string;
  format?: (typeof WATCH_FORMATS)[number];
}

const NOT_FOR_WATCH = ['expect', 'baseline', 'fail-on', 'format'];

export function watchFlags(): Command {
  const command = new Command('watch')
    .description('say what has changed on some sites since the last pass')
    .argument('[url...]', 'a bare domain means https')
    .requiredOption('--state <file>', 'what the last pass saw; it is made if it is not there')
    .addOption(
      new Option('--format <format>', 'default: table, or what the --output name ends in').choices(WATCH_FORMATS),
    );
  for (const option of checkFlags().options) if (!NOT_FOR_WATCH.includes(option.name())) command.addOption(option);
  return command;
}
