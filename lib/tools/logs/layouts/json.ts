import { isRecord, table } from '#lib/base/collections.ts';
import { parseIp } from '../addresses/ranges.ts';
import { requestMaker, ROLES, type Layout, type LineReading, type Places, type Role } from './layout.ts';
import { meaningOf } from './names.ts';
import { isCaddysOwnMessage, vercelFilter } from './server-quirks.ts';
import { isAddress, isTarget, isTime, isTimeOfDay } from './shapes.ts';

const DEEPEST = 4;
const KEYS_REMEMBERED = 2000;
const AT = Object.fromEntries(ROLES.map((role, index) => [role, index])) as Required<Places>;

/** Settles it where two fields claim one role, as a log level and an HTTP status both claim `status`. */
const FITS: Partial<Record<Role, (text: string) => boolean>> = {
  address: isAddress,
  time: (text) => isTimeOfDay(text) || isTime(text),
  target: isTarget,
  status: (text) => /^\d+$/.test(text),
};

/** By the field that holds the request. */
const SERVERS = table({
  'request.uri': 'Caddy',
  ClientRequestURI: 'Cloudflare',
  ClientRequestPath: 'Cloudflare',
  'proxy.path': 'Vercel',
  RequestPath: 'Traefik',
  'cs-uri-stem': 'CloudFront',
  cs_uri_stem: 'CloudFront',
  reqPath: 'Akamai',
});

/** What a key means at its place in the object. */
interface Key {
  path: string[];
  /** Its role's index, or -1. */
  place: number;
  rank: number;
  server: string;
  inner: Map<string, Key>;
}

/** Unless it is told `escape=json`, nginx writes `\x22`, which JSON does not know. */
export function jsonObject(line: string): Record<string, unknown> | undefined {
  if (line.charCodeAt(0) !== 123) return undefined;
  try {
    const text = line.includes('\\x')
      ? line.replace(/\\(?:x(?=[\da-f]{2})|(.))/gi, (all, other) => (other ? all : '%'))
      : line;
    return JSON.parse(text) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

/** One object to a line, read by the names of its fields. Each line is read for itself, since servers leave out empty fields. */
export class JsonLayout implements Layout {
  name = 'JSON';
  namesAgent = false;
  /** Why the last line that was JSON did not fit. */
  lacks: Places | undefined;
  private readonly root: Key = { path: [], place: -1, rank: 0, server: '', inner: new Map() };
  private keys = 0;
  private fields: (string | undefined)[] = [];
  private readonly sources = ROLES.map(() => this.root);
  private readonly requestOf = requestMaker(AT);
  private readonly cloudFrontRequestOf = requestMaker(AT, { escapesTwice: true });
  private readonly isVercelsRepeat = vercelFilter();

  read(line: string): LineReading {
    const json = jsonObject(line);
    if (!json) return null;
    if (isCaddysOwnMessage(json) || this.isVercelsRepeat(json)) return 'no-request';
    const fields = (this.fields = new Array<string | undefined>(ROLES.length).fill(undefined));
    this.visit(json, this.root);
    // Fluentd calls the client `host`.
    if (fields[AT.address] === undefined && parseIp(fields[AT.host] ?? '') !== null)
      [fields[AT.address], fields[AT.host]] = [fields[AT.host], undefined];
    this.namesAgent = fields[AT.agent] !== undefined;
    // With no such field the client sent none, unless the line has it under a name that we do not know.
    if (fields[AT.agent] === undefined && !/Mozilla\/|bot\//i.test(line)) fields[AT.agent] = '';
    const target = fields[AT.target];
    if (target !== undefined) {
      this.name = this.sources[AT.target]?.server ?? '';
      // Akamai can leave off a path's first slash.
      if (this.name === 'Akamai' && target !== '-' && !target.startsWith('/')) fields[AT.target] = `/${target}`;
      const reading = (this.name === 'CloudFront' ? this.cloudFrontRequestOf : this.requestOf)(fields);
      if (reading) return reading;
    }
    const fits = (role: Role): boolean => FITS[role]?.(fields[AT[role]] ?? '') ?? false;
    this.lacks = Object.fromEntries(ROLES.filter(fits).map((role) => [role, 0]));
    return null;
  }

  private visit(object: Record<string, unknown>, parent: Key): void {
    for (const name in object) {
      const key = parent.inner.get(name) ?? this.newKey(parent, name);
      const value = object[name];
      if (isRecord(value)) {
        if (key.path.length < DEEPEST) this.visit(value, key);
      } else if (key.place !== -1 && value !== null) {
        // Headers come as lists.
        this.offer(key, typeof value === 'string' ? value : textOf(value));
      }
    }
  }

  private offer(key: Key, text: string): void {
    const { place, rank } = key;
    const held = this.fields[place];
    if (held !== undefined) {
      const fits = FITS[ROLES[place] as Role] ?? ((one: string) => one.length > 1);
      const isBetter = rank < (this.sources[place]?.rank ?? 0) ? fits(text) || !fits(held) : !fits(held) && fits(text);
      if (!isBetter) return;
    }
    this.fields[place] = text;
    this.sources[place] = key;
  }

  private newKey(parent: Key, name: string): Key {
    const path = [...parent.path, name];
    const { role = 'other', rank = 0 } = meaningOf(...path) ?? {};
    const server = SERVERS.get(path.join('.')) ?? 'JSON';
    const key = { path, place: role === 'other' ? -1 : AT[role], rank, server, inner: new Map() };
    if (name.length < 100 && this.keys++ < KEYS_REMEMBERED) parent.inner.set(name, key);
    return key;
  }
}

function textOf(value: unknown): string {
  if (!Array.isArray(value)) return String(value);
  return value.length === 1 && typeof value[0] === 'string'
    ? value[0]
    : value.filter((item) => typeof item === 'string').join(', ');
}
