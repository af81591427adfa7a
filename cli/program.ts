import { Command } from 'commander';
import { checkCommand } from './check/command.ts';
import { generateCommand } from './generate/command.ts';
import { serveCommand } from './serve/command.ts';
import { VERSION } from './version.ts';

export function createProgram(): Command {
  const program = new Command('trust-inspector')
    .description('Shows who vouches for a site, and what it tells each AI and search bot.')
    .version(VERSION)
    .exitOverride();
  for (const command of [checkCommand(), generateCommand(), serveCommand()]) program.addCommand(command.exitOverride());
  return program;
}
