import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { createProgram } from '../../cli/program.ts';
import { readSavedDraft } from '../../lib/extension/saved-draft.ts';
import { readSettings } from '../../lib/extension/settings.ts';
import { reportSchema } from '../../lib/report/schema.ts';
import { test } from '../support/cli-test.ts';
import { check, reportsFrom } from '../support/command.ts';

// The files in test/released are as a release wrote or read them. Add to them, and never change one.
const pathOf = (name) => `test/released/version-1/${name}.json`;
const released = (name) => JSON.parse(readFileSync(pathOf(name), 'utf8'));

/** The run that wrote reports.json. */
const RUN = ['lantern-goods.test', 'daily-tide.test', '--agent', 'GPTBot', '--probe', '--domain-age'];

function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, member]) => fieldsOf(member, `${path}.${key}`));
}

test('released settings, drafts and reports open whole', () => {
  expect(readSettings(released('settings'))).toMatchObject({ ...released('settings'), version: expect.any(Number) });
  expect(readSavedDraft(released('draft'))).toMatchObject({ ...released('draft'), version: expect.any(Number) });
  expect(released('reports').map((report) => reportSchema.parse(report))).toEqual(released('reports'));
});

test('a released baseline and released expectations still gate', async ({ world }) => {
  const args = [...RUN, '--baseline', pathOf('reports'), '--expect', pathOf('expect')];
  expect(await check(world, args)).toMatchObject({ code: 0, stderr: '2 pages checked, 0 failed, 0 unreachable.\n' });
  delete world.routes['daily-tide.test/robots.txt'];
  expect(await check(world, args)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/expected blocked, found allowed[^]*expected blocked as in the baseline/),
  });
});

test('a report has every field that a released one had', async ({ world }) => {
  const current = new Set(fieldsOf(await reportsFrom(world, RUN)));
  expect(fieldsOf(released('reports')).filter((field) => !current.has(field))).toEqual([]);
});

test('every released flag and export is still there', async () => {
  const { flags, exports } = released('interface');
  const current = createProgram().commands.flatMap((command) =>
    command.options.map(({ long }) => `${command.name()} ${long}`),
  );
  expect(current).toEqual(expect.arrayContaining(flags));
  expect(Object.keys(await import('../../dist/library.js'))).toEqual(expect.arrayContaining(exports));
});
