import { Command, Option } from 'commander';
import colours from 'picocolors';
import { parseAddress } from '../../lib/audit/address.ts';
import { gatherUrl } from '../../lib/inspect-url.ts';
import { judge } from '../../lib/judge.ts';
import { quote, toVisibleJson } from '../../lib/text/visible.ts';
import { clientOptions, trustOptions, withEngineFlags, type EngineFlags } from '../engine-flags.ts';
import { createClient } from '../http/client.ts';
import { renderTable } from '../output/table.ts';
import { EXIT, UsageError } from '../usage-error.ts';

async function check(typed: string[], flags: EngineFlags & { format: string; domainAge?: boolean }): Promise<void> {
  const urls = typed.map((text) => {
    const url = parseAddress(text);
    if (!url) throw new UsageError(`${quote(text)} is not a web address.`);
    return url.href;
  });
  const client = createClient(clientOptions(flags));
  const options = { ...trustOptions(flags), domainAge: flags.domainAge };
  const reports = await Promise.all(
    urls.map(async (url) => judge(await gatherUrl(url, options, client.services), { now: Date.now() }).report),
  );
  await client.close();
  console.log(
    flags.format === 'json'
      ? toVisibleJson(reports, 2)
      : reports.map((report) => renderTable(report, colours.isColorSupported)).join('\n'),
  );
  process.exitCode = reports.every(({ page }) => page.reached) ? EXIT.ok : EXIT.unreachable;
}

export function checkCommand(): Command {
  return withEngineFlags(new Command('check'))
    .description('inspect pages')
    .argument('<url...>', 'a bare domain means https')
    .addOption(new Option('--format <format>', 'how to print the reports').choices(['table', 'json']).default('table'))
    .option('--domain-age', 'ask each domain’s registry when it was registered')
    .action(check);
}
