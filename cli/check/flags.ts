import { Command, InvalidArgumentError, Option } from 'commander';
import { DRAFT_IDS, type DraftId } from '../../lib/tools/authoring/sources/draft-sources.ts';
import { SITE_LIMITS } from '../../lib/tools/discover/limits.ts';
import { KNOWN_LIST_IDS } from '../../lib/trust/shop/lists/sources.ts';
import { withEngineFlags, type EngineFlags } from '../engine-flags.ts';
import { cacertOption, headerOption, repeatable, sourceNamed, wholeNumber } from '../flag-values.ts';
import { basePath } from '../folder/base.ts';
import { HOST_IDS, type HostId } from '../folder/hosts/ids.ts';
import { OUTPUT_FORMATS, type OutputFormat } from '../output/formats.ts';
import { parseAlias, type Alias } from './aliases.ts';

export interface CheckFlags extends EngineFlags {
  config?: string;
  /** What the config file holds, if that has expectations. */
  configText?: string;
  live?: boolean;
  input?: string;
  column?: string;
  sitemap?: boolean;
  crawl?: boolean;
  ignoreRobots?: boolean;
  skip?: string[];
  maxUrls?: number;
  agent?: string[];
  allBots?: boolean;
  header?: [name: string, value: string][];
  folder?: string;
  platform?: HostId;
  base?: string;
  alias?: Alias[];
  cacert?: string;
  insecure?: boolean;

  format?: OutputFormat;
  output?: string;
  expect?: string;
  baseline?: string;
  failOn?: 'warning' | 'error';
  draft?: [id: DraftId, path: string][];
  probe?: boolean;
  render?: boolean;
  domainAge?: boolean;
  shopList?: string[];
  acceptShorterLists?: boolean;
  seal?: boolean;
}

export const DEFAULT_CONFIG = 'trust-inspector.json';

function parseAgents(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map(parseAgent)];
}

function parseAgent(text: string): string {
  const token = /^([\w-]+)(\/\S*)?$/.exec(text.trim())?.[1];
  if (!token) throw new InvalidArgumentError('Give a bot’s token, such as GPTBot, not a whole User-Agent.');
  return token;
}

function parseBase(text: string): string {
  const base = basePath(text);
  if (base === undefined) throw new InvalidArgumentError('Give a path, such as /docs/.');
  return base;
}

function parseDraft(text: string): [DraftId, string] {
  const [, name = '', path] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  const id = sourceNamed(name);
  if (!id || !path)
    throw new InvalidArgumentError(`Write SOURCE=FILE, where SOURCE is one of ${DRAFT_IDS.join(', ')}.`);
  return [id, path];
}

export function checkFlags(): Command {
  return withEngineFlags(new Command('check'))
    .description('inspect pages, and fail if they differ from what you expect')
    .argument('[url...]', 'a bare domain means https')
    .option('--config <file>', `take flags and expectations from this file (default with no URL: ${DEFAULT_CONFIG})`)
    .addOption(
      new Option('--live', 'check the live site, and not the folder that the config file names').conflicts('folder'),
    )
    .option('--input <file>', 'read URLs from a list or a CSV file; - is standard input')
    .option('--column <name>', 'the CSV column that holds the URLs')
    .option('--sitemap', 'also check the pages in each site’s sitemaps')
    .option('--crawl', 'also check the pages that sitemaps list and links lead to, and every page of a folder')
    .option('--ignore-robots', 'crawl what robots.txt closes too, as on your own staging')
    .option('--skip <pattern>', 'leave out the pages found at these addresses (repeatable)', repeatable(String))
    .option(
      '--max-urls <count>',
      `check at most this many pages (default: no limit, but ${SITE_LIMITS.sampledPages} from sitemaps and links when there is no gate)`,
      wholeNumber(1, 10_000_000),
    )
    .option('--agent <token>', 'report on this bot only, with its paths and crawl delay (repeatable)', parseAgents)
    .option('--all-bots', 'also report on, count and expect things of the listed bots')
    .addOption(headerOption())
    .addOption(
      new Option('--folder <dir>', 'answer for the named sites from a built folder, with no server').conflicts('probe'),
    )
    .addOption(
      new Option('--platform <name>', 'serve the folder as this host does (default: what its settings show)').choices(
        HOST_IDS,
      ),
    )
    .option(
      '--base <path>',
      'the folder is published under this path, and the live site answers for the rest',
      parseBase,
    )
    .option(
      '--alias <host=other>',
      'addresses on HOST, wherever the site or a baseline names them, stand for OTHER (repeatable)',
      repeatable(parseAlias),
    )
    .addOption(cacertOption())
    .option('--insecure', 'accept any certificate from the named sites, never from an authority')

    .option('--draft <source=file>', 'judge a local file in place of the live one (repeatable)', repeatable(parseDraft))
    .option('--render', 'also read each page after its scripts have run, in your Chrome or Chromium')
    .option('--probe', 'also request each page with the User-Agent of each major bot')
    .option('--domain-age', 'ask each domain’s registry when it was registered')
    .option(
      '--shop-list <id|url|file>',
      `match against a list: ${KNOWN_LIST_IDS.join(', ')}, or your own (repeatable)`,
      repeatable(String),
    )
    .option('--accept-shorter-lists', 'use a downloaded list although it has lost most of its names')
    .option('--seal', 'ask Trusted Shops about its badge, where a page shows one')
    .addOption(
      new Option('--format <format>', 'default: table, or what the --output name ends in').choices(OUTPUT_FORMATS),
    )
    .option('--output <file>', 'write to a file instead of standard output')
    .option('--expect <file>', 'exit 1 unless these expectations hold')
    .option('--baseline <file>', 'exit 1 if a verdict differs from this earlier JSON output')
    .addOption(new Option('--fail-on <severity>', 'exit 1 on a finding this severe').choices(['warning', 'error']));
}
