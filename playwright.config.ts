import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/browser',
  timeout: 120_000,
  expect: { timeout: 15_000 },
  // A toolbar popup closes when its window loses the focus, and the tests are heavy on the processor.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
