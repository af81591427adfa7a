import { afterAll, test as base } from 'vitest';
import { removeScratch } from './command.ts';
import { startWorld } from './world.ts';

afterAll(removeScratch);

/** Each test gets a server of its own. */
export const test = base.extend('world', async ({ onTestFinished }) => {
  const world = await startWorld();
  onTestFinished(world.close);
  return world;
});
