import { clock, isPlausible } from './times.ts';

/** What a field can be to us. `source` is Cloudflare's word for who made the request. */
export const ROLES = [
  'address',
  'forwardedFor',
  'time',
  'date',
  'zone',
  'target',
  'query',
  'status',
  'agent',
  'host',
  'source',
] as const;
export type Role = (typeof ROLES)[number];

/** Which of a line's fields has each role. */
export type Places = Partial<Record<Role, number>>;
export type Fields = ArrayLike<string | undefined>;

/** One line of a log. Its strings are strangers' text, and are empty where the log does not say. */
export interface LoggedRequest {
  /** Whoever connected to the server. */
  readonly address: string;
  /** The X-Forwarded-For header. */
  readonly forwardedFor: string;
  readonly time: number;
  /** The path and query. Empty for a request that is no HTTP. */
  readonly target: string;
  readonly status: number;
  /** `undefined` where the log has no such field, and empty where the client sent none. */
  readonly agent: string | undefined;
  readonly host: string;
}

export const wasServed = (status: number): boolean => (status >= 200 && status < 300) || status === 304;

/** `no-request` is a line of the log that records something else, and `null` is a line that does not fit. */
export type LineReading = LoggedRequest | 'no-request' | null;

/** One way in which lines are laid out. It may remember what earlier lines said. */
export interface Layout {
  /** For people. It can change with each line that is read. */
  readonly name: string;
  /** A name of the field shows which is the User-Agent, so its values need not. */
  readonly namesAgent?: boolean;
  read(line: string): LineReading;
}

export interface Quirks {
  /** CloudFront writes the % of an escape as %25. */
  escapesTwice?: boolean;
  /** A load balancer logs every request with its whole URL. In other logs, only a search for an open proxy has one. */
  hasHostInRequest?: boolean;
}

/** Takes off a field's quotes or brackets. */
export function inside(field: string): string {
  const first = field.charCodeAt(0);
  const last = field.charCodeAt(field.length - 1);
  return field.length > 1 && ((first === 34 && last === 34) || (first === 91 && last === 93))
    ? inside(field.slice(1, -1))
    : field;
}

function fieldAt(fields: Fields, place: number): string {
  const field = place === -1 ? '' : (fields[place] ?? '');
  if (field.length < 2) return field === '-' ? '' : field;
  const first = field.charCodeAt(0);
  if (first !== 34 && first !== 91) return field;
  const text = inside(field);
  return text === '-' ? '' : text;
}

const ORIGIN = /^(?:https?:\/\/[^/?]*|[\w.-]+\.[a-z]+(?::\d+)?(?=\/))/i;
const HOST_OF_URL = /^https?:\/\/([^/?\s]+)/;
const HOST_OF_REQUEST = /^(?:[A-Z]+ )?https?:\/\/([^/?\s]+)/;
/** Azure's front end adds this to the query that it logs. */
const AZURE_ID = /[?&]X-ARR-LOG-ID=[\w-]*$|(?<=[?&])X-ARR-LOG-ID=[\w-]*&/;

/** `written` is a request line, a URL or a path. */
function targetOf(written: string, query: string, { escapesTwice }: Quirks): string {
  const isPath = written.startsWith('/') || /^https?:/.test(written);
  const from = isPath ? 0 : written.indexOf(' ') + 1;
  const to = written.lastIndexOf(' HTTP/');
  let target = written.slice(from, to < from ? undefined : to);
  if (!target.startsWith('/')) {
    if (!ORIGIN.test(target) || (from === 0 && written.includes(' '))) return '';
    target = target.replace(ORIGIN, '').replace(/^\/?/, '/');
  }
  if (query !== '' && !target.includes('?')) target += query.startsWith('?') ? query : `?${query}`;
  // Servers write a byte that is not printable as \xC3, where a URL has %C3.
  if (target.includes('\\'))
    target = target.replace(/\\(?:x([\da-f]{2})|(.))/gi, (_, hex: string, other?: string) => other ?? `%${hex}`);
  if (escapesTwice) target = target.replace(/%25(?=[\da-f]{2})/gi, '%');
  return target.includes('X-ARR-') ? target.replace(AZURE_ID, '') : target;
}

class LineRequest implements LoggedRequest {
  readonly address: string;
  readonly agent: string | undefined;
  readonly host: string;

  constructor(
    private readonly fields: Fields,
    private readonly at: Required<Places>,
    private readonly quirks: Quirks,
    readonly time: number,
    readonly status: number,
  ) {
    this.address = fieldAt(fields, at.address);
    this.agent = at.agent === -1 || fields[at.agent] === undefined ? undefined : fieldAt(fields, at.agent);
    this.host = fieldAt(fields, at.host) || this.hostInTarget();
  }

  get forwardedFor(): string {
    return fieldAt(this.fields, this.at.forwardedFor);
  }

  /** Only a bot's is needed, so it is worked out on request. */
  get target(): string {
    return targetOf(fieldAt(this.fields, this.at.target), fieldAt(this.fields, this.at.query), this.quirks);
  }

  private hostInTarget(): string {
    const written = fieldAt(this.fields, this.at.target);
    if (this.quirks.hasHostInRequest) return HOST_OF_REQUEST.exec(written)?.[1] ?? '';
    return written.charCodeAt(0) === 104 ? (HOST_OF_URL.exec(written)?.[1] ?? '') : '';
  }
}

/** Cloudflare also logs requests that it makes itself, some with the visitor's User-Agent. From its docs on ClientRequestSource. */
const CLOUDFLARES_OWN =
  /^(?:edgeWorker|purge|alwaysOnline|healthcheck|imageResizing|sslDetector|earlyHintsCache|inBrowserChallenge)/;

/** Every layout ends here, once it has cut a line into fields. */
export function requestMaker(places: Places, quirks: Quirks = {}): (fields: Fields) => LineReading {
  const at = Object.fromEntries(ROLES.map((role) => [role, places[role] ?? -1])) as Required<Places>;
  const timeAt = clock();
  const timeIn = (fields: Fields): number => {
    const time = fieldAt(fields, at.time);
    const date = fieldAt(fields, at.date);
    const zone = fieldAt(fields, at.zone);
    if (date === '' && zone === '') return timeAt(time);
    if (/^\d\d:\d\d/.test(time)) return timeAt(`${date} ${time}${zone}`);
    return timeAt(time + zone) || timeAt(time) || timeAt(date);
  };
  return (fields) => {
    const time = timeIn(fields);
    const written = fieldAt(fields, at.status);
    const status = written === '' ? NaN : Number(written);
    if (!isPlausible(time) || !(status >= 0 && status < 1000)) return null;
    const source = fieldAt(fields, at.source);
    if (source !== '' && CLOUDFLARES_OWN.test(source)) return 'no-request';
    return new LineRequest(fields, at, quirks, time, status);
  };
}

/** For a pattern that captures only the columns with a role: those columns, and the number of each role's group. */
export function asGroups(columns: Places): { captured: number[]; places: Places } {
  const captured = [...new Set(Object.values(columns))].sort((a, b) => a - b);
  const groups = Object.entries(columns).map(([role, column]) => [role, captured.indexOf(column) + 1]);
  return { captured, places: Object.fromEntries(groups) };
}

/** Each of `places` is the number of a group in the pattern. */
export function patternLayout(name: string, pattern: string, places: Places, quirks?: Quirks): Layout {
  const expression = new RegExp(`^${pattern}$`, 's');
  const requestOf = requestMaker(places, quirks);
  return {
    name,
    read(line) {
      const found = expression.exec(line);
      return found && requestOf(found);
    },
  };
}
