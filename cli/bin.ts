#!/usr/bin/env node
import { CommanderError } from 'commander';
import { setFlagsFromString } from 'node:v8';
import { visible } from '../lib/base/text/visible.ts';
import { EXIT } from './exit-codes.ts';
import { fileError } from './files.ts';
import { exitWith } from './process.ts';
import { createProgram } from './program.ts';
import { UsageError } from './usage-error.ts';

// On a large machine V8 lets the heap grow to four times its live size, which doubles the memory of a long audit.
setFlagsFromString('--heap-growing-percent=50');

function fail({ message }: UsageError): void {
  console.error(`error: ${message.split('\n').map(visible).join('\n')}`);
  exitWith(EXIT.usage);
}

// For the help. A command's own output has a sink, which takes this over.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(fileError('write', 'standard output', error));
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof UsageError) fail(error);
  else if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  else throw error;
}
