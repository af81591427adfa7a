import { asQuotedFields } from './haproxy.ts';
import { jsonObject } from './json.ts';
import { ISO_TIME } from './times.ts';

/** What a collector, a container or a search puts round the line that the server wrote. */
export interface Wrapping {
  name: string;
  /** `null` if the line is not wrapped so. */
  unwrap(line: string): string | null;
  /** What it takes off may be the site's host, which a learned layout can use. */
  mayNameHost?: true;
  /** It is a server's own format, which it rewrites into one that we can learn. */
  isFormat?: true;
}

function prefix(name: string, pattern: string): Wrapping {
  const expression = new RegExp(pattern, 'y');
  return {
    name,
    unwrap(line) {
      expression.lastIndex = 0;
      return expression.test(line) ? line.slice(expression.lastIndex) : null;
    },
  };
}

const ESCAPE = '\x1b';
const COLOUR = new RegExp(String.raw`${ESCAPE}\[[\d;]*[mK]`, 'g');

const colour: Wrapping = {
  name: 'colour',
  unwrap: (line) => (line.includes(ESCAPE) ? line.replace(COLOUR, '').replaceAll(ESCAPE, '') : null),
};

/** Docker's, journald's, and those of CloudWatch, Google Cloud, Loki, Splunk and others. */
const MESSAGE_FIELDS = ['log', 'MESSAGE', 'message', '@message', 'textPayload', 'line', '_raw', 'msg'];

const inJson: Wrapping = {
  name: 'JSON',
  unwrap(line) {
    const json = jsonObject(line);
    for (const name of json ? MESSAGE_FIELDS : []) {
      const message = json?.[name];
      if (typeof message === 'string') return message.trim();
    }
    return null;
  },
};

/** The quotes inside are doubled by a spreadsheet, escaped by a program, or left as they were. */
const quotes: Wrapping = {
  name: 'quotes',
  unwrap(line) {
    if (line.length < 2 || !/^["']/.test(line) || line.at(-1) !== line[0]) return null;
    const inner = line.slice(1, -1);
    const first = inner.indexOf('"');
    if (inner[first - 1] === '\\') return inner.replace(/\\(["\\])/g, '$1');
    return inner[first + 1] === '"' && !inner.replaceAll('""', '').includes('"') ? inner.replaceAll('""', '"') : inner;
  },
};

/** Caddy's console format has the time only before the object. */
const BEFORE_JSON = new RegExp(String.raw`^(?=(${ISO_TIME}|\d{10}\.\d+)?)[^{]{1,300}[\t ]\{(?=")`);

const beforeJson: Wrapping = {
  name: 'a prefix',
  unwrap(line) {
    const [all, time] = (line.endsWith('}') && BEFORE_JSON.exec(line)) || [];
    if (all === undefined) return null;
    return time ? `{"logtime":"${time}",${line.slice(all.length)}` : line.slice(all.length - 1);
  },
};

const SYSLOG_TIME = String.raw`(?:[A-Z][a-z]{2} +\d\d? \d\d:\d\d:\d\d(?:\.\d+)?|(?:[A-Z][a-z]{2} )?${ISO_TIME})`;

/** The first that fits is taken off. */
const WRAPPINGS: readonly Wrapping[] = [
  colour,
  inJson,
  prefix('Kubernetes', `${ISO_TIME} std(?:out|err) [FP] `),
  // RFC 3164 and journald, and then RFC 5424.
  prefix('syslog', String.raw`(?:<\d+>)?${SYSLOG_TIME} (?:[\w.:-]+ )?[\w./@-]+(?:\[[\w.-]+\])?: +`),
  prefix('syslog', String.raw`<\d+>1 (?:\S+ ){5}(?:-|(?:\[[^\]]*\])+) +`),
  // A line with more bars has them between its own fields.
  prefix('a container’s name', String.raw`(?:\d+\|)?(?=[\w.@/-]*[a-z])[\w.@/-]+ +\| +(?!(?:[^|]*\| ){3})`),
  // A host with a port is no file, and neither is the start of an IPv6 address a line's number.
  prefix(
    'a file’s name',
    String.raw`(?=[\w./-]*(?:log|\.txt|\.json))[\w./-]+:(?:(?<=[._]log[\d.-]*(?:gz)?:)|(?!\d+\s))(?!\s)(?:(?!2\d{3}:[\da-f]*:)\d+:(?!\d\d:\d\d))?`,
  ),
  { name: 'HAProxy', unwrap: asQuotedFields, isFormat: true },
  beforeJson,
  prefix('a time', `${ISO_TIME} +`),
  { ...prefix('a name', String.raw`\["?(?=[\w./-]*[a-z])[\w./-]+"?\] +`), mayNameHost: true },
  quotes,
];

/** A line, with some of its wrappings taken off. */
export interface Unwrapped {
  text: string;
  wrappings: readonly Wrapping[];
}

const MOST_WRAPPINGS = 6;

/** The line as it is, and then with one wrapping after another taken off. What looks like one may be the line's own start. */
export function* unwrappings(text: string, wrappings: readonly Wrapping[] = []): Generator<Unwrapped> {
  yield { text, wrappings };
  for (const wrapping of wrappings.length < MOST_WRAPPINGS ? WRAPPINGS : []) {
    const inner = wrapping.unwrap(text);
    if (inner !== null) return yield* unwrappings(inner, [...wrappings, wrapping]);
  }
}
