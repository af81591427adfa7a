import { defineConfig } from 'vite';

/** Builds the command and the package entry. WXT builds the extension. */
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    rolldownOptions: { input: { bin: 'cli/bin.ts', library: 'cli/library.ts' } },
  },
});
