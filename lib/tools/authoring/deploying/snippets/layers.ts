import { NOAI } from '../../generating/noai.ts';
import { ownersText } from '../../generating/robots/owners-text.ts';

/** What the snippets are made from. Nothing that a user typed reaches code, but for checked tokens and escaped files. */
export interface Layers {
  /** The paths of the policy files to serve, from the site's root. */
  files: readonly string[];
  /** `null` when it is left out. */
  robotsTxt: string | null;
  /** The bots to refuse. Each has only letters, digits, - and _. */
  tokens: readonly string[];
  /** The site's own `_headers` file, where we have it. */
  headersFile?: string;
  /** The robots.txt that the live site has today, where that is what we started from. */
  served?: Served;
}

export interface Served {
  text: string;
  /** The site made it on request, so no file stands in the way of a plugin or a setting. */
  isMadeByCode: boolean;
}

/** One thing to do. */
export interface Task {
  /** The file that it goes into. */
  file: string;
  code?: string;
  note?: string;
  /** The note is all there is to it, with nothing to copy or upload. */
  isSetting?: boolean;
  /** What to upload there, in place of robots.txt itself. */
  download?: { label: string; name: string; content(): Uint8Array };
  /** The note advises starting from the robots.txt that the site serves. */
  advisesLiveRobots?: boolean;
}

/** How to put each of the four layers on one platform, beside what the site has and in place of none of it. */
export interface Recipe {
  label: string;
  /** The site serves a robots.txt that is in no folder of the owner's. */
  makesRobotsWithCode?: true;
  /** Our lines can be added to whatever the platform writes, if they are all in one block. */
  appendsToRobots?: true;
  /** The owner can put no file of their own at the site's root. */
  isHosted?: true;
  files(layers: Layers): Task[];
  meta: Task;
  /** `null` where the platform does not allow it. The same goes for `refusal`. */
  header: ((layers: Layers) => Task) | null;
  refusal: ((layers: Layers) => Task) | null;
}

/** A bot that is refused robots.txt takes that to mean "no rules", so the policy files are always served. */
export const POLICY_PATHS = '^/((robots|llmtag)[.]txt($|[?])|[.]well-known/)';

/** Whole tokens only: not Googlebot in Googlebot-Image, nor a name inside another bot's URL. It has no quotes or backslashes. */
export const agentPattern = ({ tokens }: Pick<Layers, 'tokens'>): string =>
  `(?<![a-z0-9_./-])(${tokens.join('|')})(?![a-z0-9_.-])`;

export const code = (...lines: string[]): string => `${lines.join('\n').trim()}\n`;

/** A file takes the place of a route for the same address, on every platform. */
export function staticFiles(folder: string, note = ''): Recipe['files'] {
  const shadowing =
    'If your site makes its robots.txt with code, a file would hide it: start from the live one, as the workbench does.';
  const file = folder.includes(' ') ? folder : `${folder}/`;
  return ({ robotsTxt, files, served }) => {
    const isAlone = files.join() === 'robots.txt';
    const mayHide = robotsTxt !== null && !served;
    const put = isAlone
      ? `Put robots.txt in ${file}, in place of any that is there.`
      : 'Put the generated files here, keeping their paths.';
    return [{ file, note: [put, mayHide && shadowing, note].filter(Boolean).join(' '), advisesLiveRobots: mayHide }];
  };
}

/** For a platform on which robots.txt is code or a template, and so goes another way than the other files. */
export function robotsApart(robotsTask: (robotsTxt: string, layers: Layers) => Task, others: Task): Recipe['files'] {
  return (layers) => [
    ...(layers.robotsTxt === null ? [] : [robotsTask(layers.robotsTxt, layers)]),
    ...(layers.files.some((path) => path !== 'robots.txt') ? [others] : []),
  ];
}

/** For a platform that has a setting for robots.txt, and takes no other file. */
export function hosted(label: string, robotsTask: (robotsTxt: string, layers: Layers) => Task, head: string): Recipe {
  const files = robotsApart(robotsTask, {
    file: `nothing that ${label} lets you edit`,
    note: `${label} lets you put no files at /.well-known/ or /llmtag.txt, so leave the other generated files out.`,
  });
  return { label, makesRobotsWithCode: true, isHosted: true, files, meta: metaIn(head), header: null, refusal: null };
}

/** For a box whose text becomes robots.txt. A text that did not start from the site's own must not replace that. */
export function pasteInto(file: string, open: string, save: string, { robotsTxt, served }: Layers): Task {
  if (!robotsTxt?.trim()) return { file, note: `${open} Empty the box, and ${save}.`, isSetting: true };
  const isWhole = served ?? ownersText(robotsTxt).trim();
  const paste = isWhole ? 'Replace all the text in the box with this' : 'Add this below the text in the box';
  return { file, note: `${open} ${paste}, and ${save}.`, code: robotsTxt };
}

export function metaIn(file: string): Task {
  const note = 'Inside <head>, beside any robots tag that you have.';
  return { file, note, code: code(`<meta name="robots" content="${NOAI}">`) };
}
