import { listOf } from '#lib/base/text/english.ts';
import { withHint, type FlagHints } from '../../flag-hints.ts';
import type { NamedChange } from '../differences/verdict-changes.ts';
import { botsBlockedByChoice } from '../generating/robots/choices.ts';
import { PLATFORMS } from './snippets/index.ts';
import type { Layers, Recipe, Task } from './snippets/layers.ts';
import { type Platform } from './snippets/platform-ids.ts';

/** What a site's own server and pages do, beside serving the policy files. */
export interface Enforcement {
  /** The bots that the hard 403 refuses. */
  refused: readonly string[];
  meta: boolean;
  header: boolean;
}

export interface Deployment extends Omit<Layers, 'tokens'> {
  /** The paths of the policy files that are to go. */
  deleted?: readonly string[];
  earlier: Enforcement;
  /** What is missing here was left out, and gets no step. */
  next: Partial<Enforcement>;
}

export interface Step extends Task {
  layer: 'robots.txt' | 'Other files' | 'Meta tag' | 'Header' | 'Hard 403';
  /** It takes back what an earlier run added, so it is not optional. */
  isUndoing?: boolean;
}

/** The bots that a hard 403 for this robots.txt refuses. A control token never appears in a User-Agent. */
export function refusedBy(robotsTxt: string): string[] {
  return botsBlockedByChoice(robotsTxt)
    .filter(({ purpose }) => purpose !== 'control')
    .map(({ token }) => token);
}

export interface ServerChanges {
  refused: string[];
  served: string[];
}

function changesBetween(earlier: readonly string[], next: readonly string[]): ServerChanges {
  const lacking = (tokens: readonly string[], others: readonly string[]): string[] =>
    tokens.filter((token) => !others.some((other) => other.toLowerCase() === token.toLowerCase()));
  return { refused: lacking(next, earlier), served: lacking(earlier, next) };
}

/** The bots that the server is newly to refuse, and to serve again. With `refuses` off, no 403 is added. */
export function serverChanges(
  { earlier, next }: Deployment,
  platform: Platform | undefined,
  refuses: boolean,
): ServerChanges {
  const canRefuse = !platform || PLATFORMS[platform].refusal !== null;
  const { refused, served } = changesBetween(earlier.refused, (canRefuse && next.refused) || earlier.refused);
  return { refused: refuses ? refused : [], served };
}

/** Beside the changes of verdict, and like them as a name and the bots. */
export function nameServerChanges({ refused, served }: ServerChanges): NamedChange[] {
  return [
    { name: 'Served again, once they are out of your server’s hard 403', who: listOf(served, Infinity), letsIn: true },
    { name: 'Refused by your server, if you add the hard 403', who: listOf(refused, Infinity), letsIn: false },
  ].filter(({ who }) => who !== '');
}

const withNote = (task: Task, ...first: string[]): Task => ({ ...task, note: [...first, task.note].join(' ').trim() });

const notAllowed = ({ label }: Recipe, what: string): Task => ({
  file: `nothing that ${label} lets you edit`,
  note: `${label} lets a site ${what}.`,
});

function noaiSteps(layer: 'Meta tag' | 'Header', task: Task, had: boolean, has: boolean | undefined): Step[] {
  if (has)
    return [{ layer, ...withNote(task, had ? 'An earlier run had this step too, so skip it if it is in place.' : '') }];
  if (has === undefined || !had) return [];
  const note =
    'Training is no longer refused to every bot, so take noai and noimageai out, if you added them. Keep your other rules.';
  return [{ layer, file: task.file, note, isUndoing: true }];
}

function refusalSteps(recipe: Recipe, layers: Layers, earlier: readonly string[]): Step[] {
  const layer = 'Hard 403';
  const { served } = changesBetween(earlier, layers.tokens);
  const isDue = layers.tokens.length > 0;
  if (!recipe.refusal) {
    const what = 'answer no request with a 403. A bot that ignores robots.txt still gets your pages';
    return isDue ? [{ layer, ...notAllowed(recipe, what) }] : [];
  }
  const task = recipe.refusal(layers);
  const stillRefused = `Until you do, your server goes on refusing ${listOf(served, 6)}.`;
  if (!isDue) {
    const note = `If you added a hard 403 earlier, take it out. ${stillRefused}`;
    return served.length > 0 ? [{ layer, file: task.file, note, isUndoing: true }] : [];
  }
  const opening = [
    'This step is optional: robots.txt asks bots to stay away, and the 403 also refuses those that come anyway.',
    ...(earlier.length > 0 ? ['If you added one earlier, this replaces it.'] : []),
    ...(served.length > 0 ? [`The old one goes on refusing ${listOf(served, 6)}.`] : []),
  ];
  return [{ layer, ...withNote(task, ...opening), isUndoing: served.length > 0 }];
}

/** How to get from the earlier state to the next on one platform. */
export function deploymentSteps(platform: Platform, deployment: Deployment): Step[] {
  const recipe: Recipe = PLATFORMS[platform];
  const { earlier, next, robotsTxt, files, deleted = [] } = deployment;
  const layers = { ...deployment, tokens: next.refused ?? [] };
  const layer = robotsTxt === null ? 'Other files' : 'robots.txt';
  const header = recipe.header?.(layers);
  return [
    ...(files.length > 0 ? recipe.files(layers).map((task): Step => ({ layer, ...task })) : []),
    ...deleted.map((path): Step => ({
      layer: 'Other files',
      file: path,
      note: `Delete /${path} from your site.`,
      isUndoing: true,
    })),
    ...noaiSteps('Meta tag', recipe.meta, earlier.meta, next.meta),
    ...(header
      ? noaiSteps('Header', header, earlier.header, next.header)
      : noaiSteps('Header', notAllowed(recipe, 'set no response header'), false, next.header)),
    ...(next.refused ? refusalSteps(recipe, layers, earlier.refused) : []),
  ];
}

export function stepText({ note = '', code, advisesLiveRobots }: Step, hints?: FlagHints): string {
  return [advisesLiveRobots ? withHint(note, hints?.liveRobots) : note, code].filter(Boolean).join('\n\n');
}

export const stepTitle = ({ layer, file }: Step): string => `${layer}: ${file}`;
