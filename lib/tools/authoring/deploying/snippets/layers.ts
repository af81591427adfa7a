/** What a snippet is made from. Nothing that a user typed reaches code, but for checked tokens and an escaped robots.txt. */
export interface Layers {
  /** The value for the meta tag and the header, or `null` when there is none. */
  noai: string | null;
  /** The bots to refuse. Each has only letters, digits, - and _. */
  tokens: readonly string[];
  /** A regular expression for the User-Agents to refuse, or `null` when there are none. It has no quotes or backslashes. */
  agents: string | null;
  robotsTxt: string;
  /** robots.txt as a JavaScript string literal. */
  robotsLiteral: string;
}

export interface Step {
  layer:
    | 'robots.txt'
    | 'Meta tag'
    | 'Header'
    | 'Hard 403'
    | 'Header and hard 403'
    | 'Meta tag and header'
    | 'Meta tag, header and hard 403'
    | 'robots.txt, header and hard 403';
  /** The file that it goes into. */
  file: string;
  code?: string;
  note?: string;
}

/** A bot that is refused robots.txt takes that to mean "no rules", so the policy files are always served. */
export const POLICY_PATHS = '^/(robots[.]txt$|llmtag[.]txt$|[.]well-known/)';

export function layersOf(robotsTxt: string, tokens: readonly string[], noai: string | null): Layers {
  return {
    noai,
    tokens,
    // Whole tokens only: not Googlebot in Googlebot-Image, nor a name inside another bot's URL.
    agents: tokens.length > 0 ? `(?<![a-z0-9_./-])(${tokens.join('|')})(?![a-z0-9_.-])` : null,
    robotsTxt,
    robotsLiteral: JSON.stringify(robotsTxt).replaceAll('<', '\\u003c'),
  };
}

/** Joins the parts that apply, so that a layer with nothing to say leaves no dead code. */
export function code(...parts: (string | false | null)[]): string {
  return `${parts
    .filter((part) => typeof part === 'string')
    .join('\n')
    .trim()}\n`;
}

export function staticFiles(folder: string, note = ''): Step {
  return {
    layer: 'robots.txt',
    file: folder.includes(' ') ? folder : `${folder}/`,
    note: `Put the generated files here, keeping their paths. ${note}`.trim(),
  };
}

export function metaStep({ noai }: Layers, file: string): Step[] {
  return noai
    ? [{ layer: 'Meta tag', file, note: 'Inside <head>.', code: code(`<meta name="robots" content="${noai}">`) }]
    : [];
}

/** One step for both server layers, named for those that it has. */
export function serverStep({ noai, agents }: Layers, step: Omit<Step, 'layer'>): Step[] {
  if (!noai && !agents) return [];
  return [{ layer: noai && agents ? 'Header and hard 403' : noai ? 'Header' : 'Hard 403', ...step }];
}
