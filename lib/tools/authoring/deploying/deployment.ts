import type { Bot } from '../../../policy/bots/bot.ts';
import { SHARED_TRAINING_TOKEN } from '../../../policy/bots/registry-data.ts';
import { botFor } from '../../../policy/bots/registry.ts';
import { botsIn, choiceFor, purposeOf, siteWideTraining, type Intent } from '../generating/intent.ts';
import { NOAI } from '../generating/noai.ts';
import { RobotsEditor } from '../generating/robots/editor.ts';
import { checkToken } from '../generating/typed-choices.ts';
import { isShut } from '../sources/robots-rules.ts';
import { PLATFORMS, type Platform } from './snippets/index.ts';
import { layersOf, type Layers, type Step } from './snippets/layers.ts';

/**
 * What a server is to enforce: the blocks that are asked for now, and those of earlier runs, since the new snippet
 * replaces the old one. The owner's own blocks are requests that nobody asked us to turn into refusals.
 */
export function layersFor(intent: Intent, robotsTxt: string): Layers {
  const editor = new RobotsEditor(robotsTxt);
  const { file } = editor.robots;
  const ours = editor.groups.filter((group) => editor.isOurs(group.agents[0]?.line ?? 0));
  const blockedByUs = ours
    .flatMap(({ agents }) => agents.map(({ value }) => botFor(value)))
    .filter(({ token }) => isShut(file.groupsNaming(token)));
  // On a site that its owner closed, a group of ours may only repeat that block for a bot that lost its fallback.
  const isOwnersBlock = (bot: Bot): boolean => bot.fallback !== undefined && !purposeOf(bot);
  const tokens = [
    ...botsIn(intent).filter((bot) => choiceFor(intent, bot) === 'block'),
    ...blockedByUs.filter((bot) => !isOwnersBlock(bot)),
  ]
    // A control token never appears in a User-Agent.
    .filter(({ purpose, token }) => purpose !== 'control' && 'value' in checkToken(token))
    .map(({ token }) => token);
  const objectedEarlier = blockedByUs.some(({ token }) => token === SHARED_TRAINING_TOKEN);
  const objects = intent.purposes.training ? siteWideTraining(intent, false) === 'block' : objectedEarlier;
  return layersOf(robotsTxt, [...new Set(tokens)], objects ? NOAI : null);
}

/** How to deploy the four layers on one platform. */
export function deploymentSteps(platform: Platform, intent: Intent, robotsTxt: string): Step[] {
  return PLATFORMS[platform].steps(layersFor(intent, robotsTxt));
}
