import { isRecord } from '#lib/base/collections.ts';
import { detached } from '../top-counts.ts';

type Json = Record<string, unknown>;

/** Caddy can write its other messages to the same file. An error's entry repeats the request of an access entry. */
export function isCaddysOwnMessage({ ts, msg, logger, request, status }: Json): boolean {
  if (ts === undefined || typeof msg !== 'string') return false;
  if (typeof logger !== 'string') return request === undefined && status === undefined && !msg.includes(' HTTP/');
  return logger.startsWith('http.log.error') || (status === undefined && !logger.includes('access'));
}

/** How the error logs of nginx, Apache and PHP open a line. */
const ERROR_OPENINGS = [
  /^\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d \[[a-z]+\] \d+#\d+:/,
  /^\[[A-Z][a-z]{2} [A-Z][a-z]{2} +\d\d? [\d:.]+ \d{4}\] \[(?:[\w-]*:)?(?:emerg|alert|crit|error|warn|notice|info|debug)\]/,
  /^\[\d\d-[A-Z][a-z]{2}-\d{4} [\d:]+(?: [\w/+-]+)?\] (?:PHP|NOTICE:|WARNING:|ERROR:) /,
];

export const isErrorLine = (line: string): boolean => ERROR_OPENINGS.some((opening) => opening.test(line));

/** A request's lines stand close together. */
const RECENT_REQUESTS = 20_000;

/** Whether a line of a Vercel drain is no new request. A function's own output repeats the request that it belongs to. */
export function vercelFilter(): (json: Json) => boolean {
  let recent = new Set<string>();
  let earlier = new Set<string>();
  return (json) => {
    const { proxy } = json;
    if (!isRecord(proxy) || proxy.path === undefined) return json.deploymentId !== undefined;
    // -1 is a refresh in the background.
    const status = proxy.statusCode ?? json.statusCode;
    if (typeof status === 'object' || !(Number(status) > 0)) return true;
    if (typeof json.requestId !== 'string') return false;
    const id = json.requestId.slice(0, 100);
    if (recent.has(id) || earlier.has(id)) return true;
    if (recent.size >= RECENT_REQUESTS) [recent, earlier] = [new Set(), recent];
    recent.add(detached(id));
    return false;
  };
}

const DATE_AND_TIME = String.raw`^\d{4}-\d\d-\d\d[\t ]\d\d:\d\d:\d\d`;

/** A search through a W3C log drops its #Fields line. These are the columns of CloudFront, and IIS's default ones. */
const USUAL_COLUMNS: [opening: RegExp, names: string][] = [
  [
    new RegExp(String.raw`${DATE_AND_TIME}\t[A-Z]{3}[\w-]*\t\d+\t\S+\t[A-Z]+\t\S+\t/(?:[^\t]*\t){8}`),
    'date time - - c-ip - - cs-uri-stem sc-status - cs(User-Agent) cs-uri-query - - - x-host-header',
  ],
  [
    new RegExp(String.raw`${DATE_AND_TIME} [\da-f.:%]+ [A-Z]+ /\S* \S+ \d+ \S+ [\da-f.:%]+ \S+ \S+ \d{3} \d+ \d+ \d+$`),
    'date time s-ip - cs-uri-stem cs-uri-query - - c-ip cs(User-Agent) - sc-status - - -',
  ],
];

export const usualColumnsOf = (line: string): string[] | undefined =>
  USUAL_COLUMNS.find(([opening]) => opening.test(line))?.[1].split(' ');
