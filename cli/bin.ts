#!/usr/bin/env node
import { CommanderError } from 'commander';
import { visible } from '../lib/text/visible.ts';
import { createProgram } from './program.ts';
import { EXIT, UsageError } from './usage-error.ts';

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof UsageError) console.error(`error: ${error.message.split('\n').map(visible).join('\n')}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.usage;
}
