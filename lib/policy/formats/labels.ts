import { OWN_SOURCE_LABELS, namePlace, type Labels } from '../../report/labels.ts';
import type { Finding, Report, Unread } from '../../report/schema.ts';
import type { Aspect } from '../../report/vocabulary.ts';
import { ALL_FORMATS } from './index.ts';

export const LABELS: Labels = {
  sources: Object.assign({}, OWN_SOURCE_LABELS, ...ALL_FORMATS.map(({ sources }) => sources)),
  statements: Object.assign({}, ...ALL_FORMATS.map(({ statements }) => statements)),
};

/** "robots.txt, line 4". */
export function describePlace(place: Pick<Finding, 'source' | 'line'>): string {
  return namePlace(LABELS, place);
}

export const nameUnread = ({ source }: Unread): string =>
  source === 'page' ? 'the page' : LABELS.sources[source].name;

export const describeUnread = (unread: Unread): string => `${nameUnread(unread)} could not be read: ${unread.why}`;

/** Why answers of these kinds may be wrong, as a clause. Nothing, if all that they rest on was read. */
export function whyUnknown(report: Pick<Report, 'unread'>, ...aspects: readonly Aspect[]): string | undefined {
  const first = report.unread?.find(({ affects }) => affects.some((aspect) => aspects.includes(aspect)));
  return first && describeUnread(first);
}
