import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { count } from '#lib/base/text/english.ts';
import { readableJson } from '#lib/base/text/readable-json.ts';
import { parseAddress } from '#lib/base/text/typed-address.ts';
import { originAndPath } from '#lib/base/text/url.ts';
import { quote } from '#lib/base/text/visible.ts';
import { isShellEntry, isUnrenderedShell } from '#lib/report/queries.ts';
import type { Selection } from '#lib/tools/site/crawl/selection.ts';
import { Accidents } from '#lib/tools/gates/describing/accidents.ts';
import { SiteDescription } from '#lib/tools/gates/describing/site-description.ts';
import { EXPECTATIONS_VERSION } from '#lib/tools/gates/expectation-file.ts';
import { STORED_OPTIONS } from '../node/options/config-schema.ts';
import { flagOf, withPaths } from '../node/options/read.ts';
import { DEFAULT_CONFIG, type Flags, type Invocation, type Written } from '../node/options/table.ts';
import { launchBrowser } from '../node/render/browser.ts';
import { UsageError } from '../node/usage-error.ts';
import { openSink } from './output/sink.ts';
import { terminalFor } from './output/terminal.ts';
import { EXIT, notify, stopOnSignals } from './process.ts';
import { openRun, type Run } from './run/open-run.ts';

const SCHEMA = 'node_modules/trust-inspector/dist/expectations.schema.json';
/** A password, or a query that may be a token. */
const MAY_HOLD_SECRET = /\/\/[^/]*@|\/\/.*\?/;

interface Survey {
  selection: Selection;
  description: SiteDescription;
  accidents: Accidents;
  /** How many pages are empty script shells, whose scripts were not run. */
  shells: number;
  /** Of one of those, it is unknown whether it is indexable. */
  hasUnreadShell: boolean;
  folder: Run['folder'];
}

/** Crawls the site as a gate would. */
async function survey(site: string, flags: Flags<'init'>, signal: AbortSignal): Promise<Survey> {
  const { selection, folder, walk } = await openRun(flags, {
    typed: [site],
    hasGate: true,
    judgesBeforeRedirect: true,
  });
  const found = {
    selection,
    description: new SiteDescription(),
    accidents: new Accidents(),
    shells: 0,
    hasUnreadShell: false,
    folder,
  };
  for await (const { gated } of (await walk(signal)).pages) {
    found.description.add(gated);
    found.accidents.add(gated.report);
    found.shells += Number(isUnrenderedShell(gated.report));
    found.hasUnreadShell ||= gated.report.unread.some(isShellEntry);
  }
  if (selection.mistakes.length > 0) throw new UsageError(selection.mistakes.join('\n'));
  return found;
}

/** The flags to store, with nothing secret in them. Each one that is left out gets a note. */
function withoutSecrets(written: Written): Written {
  const kept: Written = {};
  for (const { name, type } of STORED_OPTIONS.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const value = written[name];
    if (value === undefined) continue;
    const isSecret = type.isSecret || [value].flat().some((text) => MAY_HOLD_SECRET.test(String(text)));
    if (isSecret) notify(`${flagOf(name)} may hold a secret, so it is not in the file. Give it to check too.`);
    else kept[name] = value;
  }
  return kept;
}

function configFor({ selection, description }: Survey, written: Written, output: string): object {
  const folder = resolve(dirname(output));
  const front = selection.named[0]?.url ?? '';
  const skip = [...[written.skip ?? []].flat().map(String), ...[...description.unreadable].sort()];
  const flags = withPaths(
    withoutSecrets({ ...written, ...(skip.length > 0 && { skip }) }),
    (path) => relative(folder, path).split(sep).join('/') || '.',
  );
  return {
    $schema: existsSync(join(folder, SCHEMA)) ? `./${SCHEMA}` : undefined,
    version: EXPECTATIONS_VERSION,
    // A page that is gone is named, so that mending the link to it does not leave its entry without a page.
    check: { urls: [originAndPath(front), ...[...description.gone.keys()].sort()], ...flags },
    expect: description.entries(),
  };
}

/** Whether pages can be rendered here. If not, it says why. */
async function canRender(shells: number): Promise<boolean> {
  const found = `Scripts make ${count(shells, 'page')}`;
  try {
    await (await launchBrowser()).close();
    notify(`${found}, so the site is read again with --render, and the file turns that on.`);
    return true;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    notify(`${found}. ${error.message} Or add --no-render to take each page as it is served.`);
    return false;
  }
}

/** The address to start from. Its query may be a token, and under a base the site's own front page is not the folder's. */
function frontPage(site: string, { base = '/' }: Flags<'init'>): string {
  const url = parseAddress(site);
  if (url?.password || url?.username)
    notify('The login is not stored. To give it to check, name the site with it and add --config.');
  if (url?.search)
    notify('The address is taken without its query, which may hold a secret. To send a token, use --header.');
  if (url?.pathname === '/' && base !== '/') return new URL(base, url).href;
  return url?.search ? Object.assign(url, { search: '' }).href : site;
}

async function report({ selection, description, accidents }: Survey, output: string): Promise<void> {
  const sink = await openSink(output === '-' ? '/dev/stderr' : '-');
  const terminal = terminalFor(sink);
  const found = accidents
    .list()
    .flatMap(({ message, pages }) => [
      ...terminal.wrapped(`- ${message}`, 2, 2),
      ...terminal.wrapped(pages, 4).map(terminal.paint.dim),
    ]);
  const pages = selection.size - description.unreadable.size;
  const next = `trust-inspector check${output === DEFAULT_CONFIG ? '' : ` --config ${output}`}`;
  const warning =
    'Make sure that each of these is meant, since the file accepts it. If one is not, mend it and run init again with --force.';
  const lines = [
    ...terminal.heading(`${output} describes ${count(pages, 'page')} as ${pages === 1 ? 'it is' : 'they are'} today.`),
    ...(found.length > 0
      ? ['', ...terminal.wrapped(warning), '', ...found]
      : terminal.wrapped('Nothing there looks like an accident.')),
    '',
    ...terminal.wrapped(`Read the file, commit it, and run this in CI: ${next}`),
  ];
  await sink.write(`${lines.join('\n')}\n`);
}

export async function run({ args: [site = ''], flags: given, written }: Invocation<'init'>): Promise<number> {
  const flags = { ...given, crawl: true };
  const { output, force } = flags;
  if (output !== '-' && existsSync(output) && !force)
    throw new UsageError(`${quote(output)} exists. To replace it, add --force.`);
  const sink = await openSink(output);
  const { signal } = stopOnSignals();

  const front = frontPage(site, flags);
  let found = await survey(front, flags, signal);
  const needsRender = !signal.aborted && found.shells > 0 && (await canRender(found.shells));
  if (needsRender) found = await survey(front, { ...flags, render: true }, signal);
  if (signal.aborted) return EXIT.interrupted;
  const shortfalls = found.selection.shortfalls();
  for (const { text } of shortfalls) notify(text);
  const obstacle =
    found.description.obstacle ??
    found.folder?.metDifference ??
    (found.hasUnreadShell ? 'the tags that scripts set were not seen' : undefined) ??
    (shortfalls.some(({ isFault }) => isFault) && 'not every page was seen');
  if (obstacle) {
    notify(`Nothing is written, because ${obstacle}.`);
    return EXIT.unreachable;
  }
  // This --output is the file itself, and not where `check` is to write.
  const { output: _, ...stored } = written;
  await sink.write(
    readableJson(configFor(found, { ...stored, crawl: true, ...(needsRender && { render: true }) }, output)),
  );
  await sink.close();
  await report(found, output);
  return EXIT.ok;
}
