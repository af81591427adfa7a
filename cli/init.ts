import { existsSync } from 'node:fs';
import { count } from '#lib/base/text/english.ts';
import { readableJson } from '#lib/base/text/readable-json.ts';
import { parseAddress } from '#lib/base/text/typed-address.ts';
import { isSamePage, originAndPath } from '#lib/base/text/url.ts';
import { quote } from '#lib/base/text/visible.ts';
import { isUnrenderedShell } from '#lib/report/queries.ts';
import { Accidents } from '#lib/tools/site/accidents.ts';
import { causesOf, linesUnder } from '#lib/tools/site/causes.ts';
import type { Recording } from '#lib/tools/site/recording.ts';
import { snapshotAfter } from '#lib/tools/site/snapshot-after.ts';
import { isPage, type Snapshot } from '#lib/tools/site/snapshot.ts';
import { readUserText } from '../node/files.ts';
import type { Flags, Invocation } from '../node/options/table.ts';
import { launchBrowser } from '../node/render/browser.ts';
import { UsageError } from '../node/usage-error.ts';
import { whyNotWhole } from './accept.ts';
import { noteGuessedRules } from './config.ts';
import { checkCommand } from './gates.ts';
import { configFor } from './new-config.ts';
import { openSink } from './output/sink.ts';
import { terminalFor } from './output/terminal.ts';
import { EXIT, notify, stopOnSignals } from './process.ts';
import { openRun, type Run } from './run/open-run.ts';
import { changedText, saveFiles, snapshotBeside } from './snapshot-files.ts';

interface Survey {
  run: Run;
  recording: Recording;
  accidents: Accidents;
  /** How many pages are empty script shells, whose scripts were not run. */
  shells: number;
}

/** Crawls the site as a gate would. */
async function survey(urls: readonly string[], flags: Flags<'init'>, signal: AbortSignal): Promise<Survey> {
  const run = await openRun(flags, { typed: urls, hasGate: true, recordsFaults: true });
  const found = { run, recording: run.record(), accidents: new Accidents(), shells: 0 };
  for await (const checked of (await run.walk(signal)).pages) {
    found.recording.add(checked);
    found.accidents.add(checked.report);
    found.shells += Number(isUnrenderedShell(checked.report));
  }
  if (run.selection.mistakes.length > 0) throw new UsageError(run.selection.mistakes.join('\n'));
  return found;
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

/** The pages to start from. A file that begins with the page which was typed keeps its others. */
function startingPages({ args, flags, config }: Invocation<'init'>): string[] {
  const [typed] = config?.typed.args ?? args;
  const [first, ...others] = config?.urls ?? [];
  if (typed === undefined && first === undefined)
    throw new UsageError('Name the site, as in: trust-inspector init example.com');
  if (typed === undefined) return args;
  const front = frontPage(typed, flags);
  const [wanted, stored] = [front, first ?? ''].map(parseAddress);
  return [front, ...(wanted && stored && isSamePage(wanted, stored) ? others : [])];
}

async function report(
  { run, accidents }: Survey,
  snapshot: Snapshot,
  output: string,
  snapshotPath: string,
): Promise<void> {
  const sink = await openSink(output === '-' ? '/dev/stderr' : '-');
  const terminal = terminalFor(sink);
  const pageCount = [...snapshot.values()].flatMap(({ entries }) => [...entries.values()].filter(isPage)).length;
  const found = causesOf([{ site: '', pageCount, changes: accidents.list() }], run.fileOf, false).flatMap((cause) => [
    ...terminal.wrapped(`- ${cause.sentence}`, 2, 2),
    ...linesUnder(cause)
      .flatMap((line) => terminal.wrapped(line, 4, 2))
      .map(terminal.paint.dim),
  ]);
  const warning =
    'Make sure that each of these is meant, since the snapshot lets it pass. If one is not, mend it and run check --accept.';
  const pages = `${count(pageCount, 'page')} as ${pageCount === 1 ? 'it is' : 'they are'} today`;
  const [heading, next] =
    output === '-'
      ? [`The site has ${pages}.`, `Save the file, and record the site with: ${checkCommand('FILE')} --accept`]
      : [`${snapshotPath} records ${pages}.`, `Commit it and ${output}, and run this in CI: ${checkCommand(output)}`];
  const lines = [
    ...terminal.heading(heading),
    ...(found.length > 0
      ? ['', ...terminal.wrapped(warning), '', ...found]
      : terminal.wrapped('Nothing there looks like an accident.')),
    '',
    ...terminal.wrapped(next),
  ];
  await sink.write(`${lines.join('\n')}\n`);
}

export async function run(invocation: Invocation<'init'>): Promise<number> {
  const { written, config } = invocation;
  const flags = { crawl: true, ...invocation.flags };
  const { output, force } = flags;
  const { name, path } = snapshotBeside(output, config?.content.snapshot);
  const taken = output === '-' || force ? undefined : [output, path].find((file) => existsSync(file));
  if (taken)
    throw new UsageError(`${quote(taken)} exists. To record the site again, add --force. Your own rules are kept.`);
  const { signal } = stopOnSignals();

  const urls = startingPages(invocation);
  let found = await survey(urls, flags, signal);
  const needsRender = !signal.aborted && found.shells > 0 && (await canRender(found.shells));
  if (needsRender) found = await survey(urls, { ...flags, render: true }, signal);
  if (signal.aborted) return EXIT.interrupted;
  const { selection } = found.run;
  for (const { text } of selection.shortfalls()) notify(text);
  if (selection.isSample) notify('A snapshot of a sample guards no section, and check --accept cannot renew it.');
  const obstacle = whyNotWhole(found.run, found.recording.obstacle);
  if (obstacle) {
    notify(`Nothing is written, because ${obstacle}.`);
    return EXIT.unreachable;
  }

  // This --output is the file itself, and not where `check` is to write.
  const { output: _, ...given } = config?.typed.flags ?? written;
  const isTyped = (config?.typed ?? invocation).args.length > 0;
  const pages = isTyped ? [originAndPath(selection.named[0]?.url ?? ''), ...urls.slice(1)] : urls;
  const stored = { ...given, crawl: flags.crawl, ...(needsRender && { render: true }) };
  const content = configFor(output, pages, stored, output === '-' ? undefined : name, config?.content);
  const snapshot = snapshotAfter(found.recording);
  if (output === '-') await (await openSink()).write(readableJson(content));
  else {
    const isSame = JSON.stringify(content) === JSON.stringify(config?.content);
    const text = changedText(snapshot, { text: existsSync(path) ? await readUserText(path) : undefined });
    saveFiles([output, isSame ? undefined : readableJson(content)], [path, text]);
  }
  if (config && config.content.snapshot === undefined) noteGuessedRules(output, config.content);
  await report(found, snapshot, output, path);
  return EXIT.ok;
}
