import { listOf } from '#lib/base/text/english.ts';
import { withoutWww } from '#lib/base/text/url.ts';
import { ALL_FORMATS } from '#lib/policy/formats/index.ts';
import { describeUnread, whyPageUnknown, whyUnknown } from '#lib/policy/formats/labels.ts';
import { canonicalsElsewhere, canonicalsIn, describeTrust, isShellEntry, isUnknown } from '#lib/report/queries.ts';
import type { Report } from '#lib/report/schema.ts';
import { SOURCE_IDS, type SourceId } from '#lib/report/vocabulary.ts';
import { signalData } from '#lib/trust/trstd/signals.ts';
import { signedAction } from '#lib/trust/trstd/tone.ts';
import type { Expectation } from './expectation-file.ts';
import type { Failure } from './failure.ts';
import { matchesUrl } from './url-patterns.ts';

/** The sources that a tag can state or name, so that they are absent only if every tag was read. */
const IN_TAGS = [
  'meta',
  'trstd',
  'rsl',
  ...ALL_FORMATS.flatMap(({ metas, sources = {} }) => (metas ? Object.keys(sources) : [])),
];

/** Editors differ in how they compose an accent, and in their spaces. */
const asTyped = (name: string): string => name.normalize().replace(/\s+/g, ' ').trim();

const differs = (subject: string, expected: unknown, isMet: boolean, found: string, because?: string): Failure[] =>
  expected === undefined || isMet ? [] : [{ subject, expected: String(expected), found, because }];

function isCanonicalAsExpected(expected: string, report: Report): boolean {
  const all = canonicalsIn(report);
  if (expected === 'none' || all.length === 0) return expected === 'none' && all.length === 0;
  if (expected === 'self') return canonicalsElsewhere(report).length === 0;
  return all.every((address) => {
    const { host, pathname, search } = new URL(address);
    const hosts = [new URL(report.url).host, ...(report.standsFor ?? [])];
    const isOwn = hosts.some((own) => withoutWww(own) === withoutWww(host));
    // A bare path is on this site. Without this, it would be met by the same path on staging.
    if (expected.startsWith('/') && !isOwn) return false;
    const twins = isOwn && report.standsFor ? hosts.map((own) => `https://${own}${pathname}${search}`) : [];
    return [address, ...twins].some((one) => matchesUrl(expected, one));
  });
}

export function canonicalFailures({ canonical }: Expectation, report: Report): Failure[] {
  if (canonical === undefined) return [];
  const unseen = whyPageUnknown(report);
  if (unseen) return differs('canonical', canonical, false, 'unknown', unseen);
  const found = listOf(canonicalsIn(report)) || 'none';
  return differs('canonical', canonical, isCanonicalAsExpected(canonical, report), found);
}

/** A challenge or a sign-in page can come with a 200, which is then not the page's. */
export function hasStatus({ page }: Report, status: number): boolean {
  return status === page.redirectStatus || (status === page.status && (page.reached || status >= 300));
}

export function pageFailures(entry: Expectation, report: Report): Failure[] {
  const { trust, summary, page } = report;
  const tags = report.unread.find(({ source }) => source === 'page' || source === 'meta');
  const whyNotAbsent = (id: SourceId): string | undefined =>
    tags && (isShellEntry(tags) ? id === 'meta' : IN_TAGS.includes(id)) ? describeUnread(tags) : undefined;
  const signed = trust.state === 'signed' ? trust : undefined;
  const unsigned = `no signed answer, as trust is ${describeTrust(report)}`;
  const legalName = signed && signalData(signed.signals, 'identity')?.legalName;
  const whyUsageUnknown = report.aiUsageAllowed === null ? whyUnknown(report, 'uses') : undefined;
  const whySitemapUnknown = page.inSitemap == null ? 'the site’s sitemaps were not read in full' : undefined;
  const yesOrNo = (key: keyof Expectation, found: boolean | null, because?: string): Failure[] =>
    differs(key, entry[key], entry[key] === found, String(found ?? 'unknown'), because);
  return [
    ...differs(
      'trust',
      entry.trust,
      !isUnknown(report, 'trust') && (entry.trust === trust.state || entry.trust === signed?.status),
      describeTrust(report),
      'detail' in trust ? trust.detail : whyUnknown(report, 'trust'),
    ),
    ...differs('entity', entry.entity, entry.entity === signed?.entityId, signed?.entityId ?? unsigned),
    ...differs(
      'legalName',
      entry.legalName,
      legalName !== undefined && asTyped(entry.legalName ?? '') === asTyped(legalName),
      legalName ?? (signed ? 'none in the signed answer' : unsigned),
    ),
    ...differs(
      'assessment',
      entry.assessment,
      entry.assessment === (signed && signedAction(signed)),
      describeTrust(report),
    ),
    ...yesOrNo('aiUsageAllowed', report.aiUsageAllowed, whyUsageUnknown),
    ...yesOrNo('indexable', summary.indexable, summary.indexableDetail),
    ...yesOrNo('follow', summary.follow, summary.followDetail),
    ...yesOrNo('inSitemap', page.inSitemap ?? null, whySitemapUnknown),
    ...differs(
      'status',
      entry.status,
      hasStatus(report, entry.status ?? 0),
      String(page.status ?? 'no answer'),
      page.status === entry.status || !page.status ? page.detail : undefined,
    ),
    ...canonicalFailures(entry, report),
    ...(entry.sources ? SOURCE_IDS : []).flatMap((id) => {
      const { state, detail } = report.sources[id];
      const doubt = state === 'absent' ? whyNotAbsent(id) : undefined;
      const found = doubt ? 'unknown' : state;
      return differs(id, entry.sources?.[id], entry.sources?.[id] === found, found, doubt ?? detail);
    }),
  ];
}
