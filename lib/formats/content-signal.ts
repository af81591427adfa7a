import { table, uniqueBy } from '../collections.ts';
import { invalidValue, type Place } from '../findings/finding.ts';
import type { Finding } from '../report/schema.ts';
import { USES, type Use } from '../report/vocabulary.ts';
import { suggest } from '../text/spelling.ts';
import { clip, quote } from '../text/visible.ts';
import type { Format, Statement } from './format.ts';
import { pageHeader } from './page-channels.ts';
import { mostSpecific, splitScope } from './scoped-preferences.ts';

export const SIGNAL_KEYS: Record<Use, string> = { search: 'search', aiAnswers: 'ai-input', training: 'ai-train' };
const KEYS = Object.values(SIGNAL_KEYS);

const REUSE_LEVELS = table({
  immediate: 'Reuse is capped at “immediate”: keep nothing.',
  reference: 'Reuse is capped at “reference”: index, excerpt and link.',
  full: 'Reuse may be “full”: summarise and reproduce.',
});

interface Signal {
  answers: Map<string, boolean>;
  reuse?: string;
  findings: Finding[];
}

/** The format has no grammar, so case and spacing are forgiven. Within a line, `no` wins. */
function readSignal(preferences: string, place: Place): Signal {
  const signal: Signal = { answers: new Map(), findings: [] };
  const pairs = preferences
    .toLowerCase()
    .split('=')
    .map((part) => part.trim())
    .join('=')
    .split(/[\s,;]+/);
  for (const pair of pairs.filter(Boolean)) {
    const [key = '', value = ''] = pair.split('=');
    if (KEYS.includes(key) && (value === 'yes' || value === 'no')) {
      signal.answers.set(key, value === 'yes' && signal.answers.get(key) !== false);
    } else if (key === 'use' && REUSE_LEVELS.has(value)) {
      signal.reuse = REUSE_LEVELS.get(value);
    } else {
      const meant = key === 'train-ai' ? 'ai-train' : suggest(key, KEYS);
      const fix = meant
        ? `Write ${meant}=yes or ${meant}=no.`
        : 'Use search, ai-input and ai-train with yes or no, and use with immediate, reference or full.';
      signal.findings.push(invalidValue(place, `Content-Signal does not define ${quote(pair)}`, fix));
    }
  }
  return signal;
}

function statement({ answers, reuse }: Signal, use: Use): Pick<Statement, 'use' | 'verdict' | 'format' | 'note'> {
  const isAllowed = answers.get(SIGNAL_KEYS[use]);
  return {
    use,
    verdict: isAllowed ? 'allowed' : 'denied',
    format: 'content-signal',
    ...(isAllowed && reuse && { note: reuse }),
  };
}

/** Cloudflare's Content-Signal, in robots.txt groups and as a response header. */
export const contentSignal: Format = ({ robots, page, path }) => {
  const lines = new Map(
    robots.file.records('content-signal').map((record) => {
      const { closeness, preferences } = splitScope(record.value, path);
      return [record, { closeness, line: record.line, ...readSignal(preferences, robots.at(record.line)) }];
    }),
  );
  const headers = pageHeader(page, 'content-signal').map((value) => {
    const place = { source: 'headers', line: null, text: clip(value), where: 'Content-Signal' } as const;
    return { place, ...readSignal(value, place) };
  });
  if (lines.size === 0 && headers.length === 0) return {};

  const fromHeaders = headers.flatMap((header) =>
    USES.filter((use) => header.answers.has(SIGNAL_KEYS[use])).map((use) => ({
      ...statement(header, use),
      ...header.place,
    })),
  );
  const fromRobots = robots.perSelection(({ groups }) => {
    const own = groups.flatMap(({ records }) =>
      records.map((record) => lines.get(record)).filter((line) => line !== undefined),
    );
    // A key that a longer path leaves out says nothing, so each key has its own longest match.
    return USES.flatMap((use) =>
      uniqueBy(mostSpecific(own.filter(({ answers }) => answers.has(SIGNAL_KEYS[use]))), ({ answers }) =>
        answers.get(SIGNAL_KEYS[use]),
      ).map((signal) => {
        const said = statement(signal, use);
        return { ...said, ...robots.at(signal.line), ...robots.noteAt(signal.line, said.note) };
      }),
    );
  });
  return {
    findings: [...lines.values(), ...headers].flatMap(({ findings }) => findings),
    statementsFor: (bot) => [...fromRobots(bot), ...fromHeaders],
  };
};
