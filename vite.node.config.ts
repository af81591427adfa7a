import { defineConfig, type UserConfig } from 'vite';

const ENTRIES = { library: 'node/library/index.ts', testing: 'node/testing/index.ts' };
const CORE = 'node/library/core.ts';
/** With a file for each, the entry holds no code of its own, and a bundler can take one part alone. For that, `sideEffects` in package.json lists all but these. */
const CORE_PARTS = {
  robots: 'lib/policy/rfc9309/robots-txt.ts',
  report: 'lib/report/schema.ts',
  expectations: 'node/library/check-expectations.ts',
  answer: 'node/library/verify-answer.ts',
};
/** Only `mcp` loads this, and installed whole it would add 14 MB. */
const MCP = [/^@modelcontextprotocol\//, '@opentelemetry/api'];
/** It needs all of zod. Bundled, that would swell the part of zod which every command loads. */
const WHOLE_ZOD = /^zod(\/v4)?$/;
/** These come only as ES modules, which Jest and tsx cannot `require()`, so the CommonJS build holds a copy. */
const MODULES_ONLY = [
  /^@(exodus|noble|scure)\//,
  // Netlify's parsers, with all that they import.
  /^(@netlify\/|@iarna\/toml|escape-string-regexp|fast-safe-stringify|is-plain-obj|map-obj|path-exists)/,
  // htmlparser2 and chrome-launcher, with all that they import.
  /^(htmlparser2|dom-serializer|domelementtype|domhandler|domutils|chrome-launcher|lighthouse-logger)/,
  'canonicalize',
  'entities',
  'html-encoding-sniffer',
  'json-stringify-pretty-compact',
  'p-limit',
  'p-map',
  'parse5',
  'yocto-queue',
];

/** Every command loads these, and Node takes longer over their hundred small files than over the rest of its start. */
const MANY_FILES = ['zod', '@exodus/bytes', 'chardet', 'jsonc-parser'];

/** Builds the command and the package's entries, with `--mode commonjs` the entries for `require()`, and with `--mode core` the entry for any runtime. WXT builds the extension. */
export default defineConfig(({ mode }): UserConfig => {
  const build = { ssr: true, target: 'node20', license: { fileName: 'licences.md' } };
  const shared = { publicDir: false, logLevel: 'warn' } as const;
  if (mode === 'core')
    return {
      ...shared,
      ssr: { target: 'webworker', noExternal: true },
      build: {
        ...build,
        outDir: 'dist/core',
        rolldownOptions: { input: { index: CORE, ...CORE_PARTS } },
      },
    };
  if (mode !== 'commonjs')
    return {
      ...shared,
      ssr: { noExternal: [...MANY_FILES, ...MCP] },
      build: {
        ...build,
        outDir: 'dist',
        rolldownOptions: { input: { bin: 'cli/bin.ts', ...ENTRIES }, external: WHOLE_ZOD },
      },
    };
  return {
    ...shared,
    ssr: { noExternal: MODULES_ONLY },
    build: {
      ...build,
      outDir: 'dist/commonjs',
      rolldownOptions: {
        input: { ...ENTRIES, core: CORE },
        // Otherwise the core would also export what the library shares with it.
        preserveEntrySignatures: 'strict',
        // Netlify's TOML parser has one, and this build is not minified.
        checks: { eval: false },
        output: { format: 'cjs', entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  };
});
