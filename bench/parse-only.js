// Usage: node bench/parse-only.js FOLDER. It parses every HTML file there, and does nothing with the result.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'parse5';

const [folder = '.'] = process.argv.slice(2);
for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
  if (name.endsWith('.html')) parse(readFileSync(join(folder, name), 'utf8'));
