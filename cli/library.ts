import { parseAddress, quoteAddress } from '../lib/base/text/typed-address.ts';
import { mayBePlainHttp, withWorkingScheme } from '../lib/gather/local-scheme.ts';
import { inspectUrl } from '../lib/inspect/pipeline.ts';
import type { Report } from '../lib/report/schema.ts';
import { DEFAULT_CONTEXT } from '../lib/report/vocabulary.ts';
import {
  DEFAULT_AUTHORITIES,
  validateAuthority,
  withAuthorities,
  type Authority,
} from '../lib/trust/trstd/authority.ts';
import { createClient, type Credentials } from './http/client.ts';
import { parseConnectTo } from './http/connect-to.ts';

export { reportSchema } from '../lib/report/schema.ts';
export type { BotReport, Evidence, Finding } from '../lib/report/schema.ts';
export type { Trust } from '../lib/report/trust-schema.ts';
export { parseRobotsTxt, type RobotsTxt, type RobotsVerdict } from '../lib/policy/rfc9309/robots-txt.ts';
export type { Authority, Report };

export interface InspectOptions {
  /** The intent sent to the authority. `purchase` by default. */
  context?: string;
  /** Allowlisted beside the built-in authority. */
  authorities?: readonly Authority[];
  /** Report on these tokens only, known or not. */
  agents?: readonly string[];
  /** Treat the listed bots as core, as `--all-bots` does. */
  allBots?: boolean;
  /** Rules as for `--connect-to`. */
  connectTo?: readonly string[];
  /** Sent to the checked origin only. */
  headers?: Readonly<Record<string, string>>;
  /** Ask the domain's registry for its age. */
  domainAge?: boolean;
  timeoutMs?: number;
  /** How often a reset, 429, 502, 503 or 504 is tried again. 2 by default. */
  retries?: number;
  /** PEM certificates to trust in place of the system's. */
  ca?: string;
}

/** Inspects one page. It rejects only for bad arguments: a site that is down gives a report that says so. */
export async function inspect(url: string | URL, options: InspectOptions = {}): Promise<Report> {
  const address = parseAddress(String(url));
  if (!address) throw new TypeError(`${quoteAddress(String(url))} is not an http(s) URL.`);
  const added = (options.authorities ?? []).map((typed) => {
    const result = validateAuthority(typed);
    if ('problems' in result) throw new TypeError(Object.values(result.problems).join(' '));
    return result.authority;
  });
  const headers = Object.entries(options.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
  const headersByOrigin = new Map<string, Credentials>();
  const client = createClient({
    connectTo: (options.connectTo ?? []).map(parseConnectTo),
    named: { headers: headersByOrigin },
    timeoutMs: options.timeoutMs,
    retries: options.retries,
    ca: options.ca,
  });
  try {
    const asked = {
      authorities: withAuthorities(DEFAULT_AUTHORITIES, added),
      context: options.context ?? DEFAULT_CONTEXT,
      agents: options.agents,
      allBots: options.allBots,
      domainAge: options.domainAge,
    };
    const target = mayBePlainHttp(String(url))
      ? await withWorkingScheme(address.href, client.services.fetch)
      : address.href;
    headersByOrigin.set(new URL(target).origin, Object.fromEntries(headers));
    return await inspectUrl(target, asked, client.loggedInAs(target).services);
  } finally {
    await client.close();
  }
}
