import { LIMITS } from '#lib/base/limits.ts';
import { parseAddress, quoteAddress } from '#lib/base/text/typed-address.ts';
import { originAndPath } from '#lib/base/text/url.ts';
import { answerFromText, type Artifact } from '#lib/gather/artifact.ts';
import { askAuthority, type Exchanges } from '#lib/tools/conformance/exchanges.ts';
import { judgeAuthority } from '#lib/tools/conformance/judge-authority.ts';
import { CONFORMANCE_FORMATS, conformanceDocument, summaryOf } from '#lib/tools/conformance/show.ts';
import { ENDPOINT_PATH } from '#lib/trust/trstd/link.ts';
import { requestWithRetry } from '#lib/trust/trstd/request.ts';
import { readUserText } from '../../node/files.ts';
import { readCertificates } from '../../node/http/certificates.ts';
import { createClient } from '../../node/http/client.ts';
import { keyFileOf, readKeyFile } from '../../node/inspector/key-files.ts';
import type { Flags, Invocation } from '../../node/options/table.ts';
import { UsageError } from '../../node/usage-error.ts';
import { documentText } from '../output/document.ts';
import { openSink } from '../output/sink.ts';
import { terminalFor } from '../output/terminal.ts';
import { EXIT } from '../process.ts';

/** A shell's redirection can save it with a byte-order mark or as UTF-16, which is no fault of the authority's. */
async function readSavedAnswer(path: string): Promise<Artifact> {
  const answer = answerFromText('', await readUserText(path), 'application/json');
  return { ...answer, truncated: answer.body.length > LIMITS.fileBytes };
}

async function exchangesFor(typed: string, flags: Flags<'authority check'>): Promise<Exchanges> {
  const address = parseAddress(typed);
  const entityId = address && ENDPOINT_PATH.exec(address.pathname)?.[1];
  if (!address || !entityId)
    throw new UsageError(
      `${quoteAddress(typed)} is not an endpoint. Give the tag’s href: https://HOST/v1/entities/ID/trust-signals.`,
    );
  if (flags.context !== undefined && flags.answer === undefined)
    throw new UsageError('--context is for a saved --answer. An endpoint is asked with each context.');

  const ca = flags.cacert === undefined ? undefined : await readCertificates(flags.cacert);
  const saved = flags.answer === undefined ? undefined : await readSavedAnswer(flags.answer);
  const { services } = createClient({ connectTo: flags.connectTo ?? [], ca });
  const keys = await (keyFileOf(flags.keys) ? readKeyFile(flags.keys) : requestWithRetry(flags.keys, services));
  const [endpoint, page] = [originAndPath(address), originAndPath(flags.url)];
  if (!saved) return askAuthority({ endpoint, entityId, page }, keys, services);
  const context = flags.context === 'none' ? null : flags.context;
  return { endpoint, keys, contexts: [{ question: { entityId, url: page, context }, artifact: saved }] };
}

export async function run({ args: [typed = ''], flags }: Invocation<'authority check'>): Promise<number> {
  const { output, format } = flags;
  const sink = await openSink(output);
  const exchanges = await exchangesFor(typed, flags);
  const result = await judgeAuthority(exchanges, Date.now());
  const isText = format === 'table' || format === 'compact';
  await sink.write(
    isText
      ? documentText(conformanceDocument(result, exchanges.endpoint, format === 'compact'), terminalFor(sink))
      : CONFORMANCE_FORMATS[format](result, exchanges.endpoint),
  );
  await sink.close();
  if (!isText || output !== undefined) console.error(summaryOf(result));
  if (result.checks.some(({ state }) => state === 'fail')) return EXIT.failed;
  return result.notChecked.some(({ isUnseen }) => isUnseen) ? EXIT.unreachable : EXIT.ok;
}
