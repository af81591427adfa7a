import { DAY, MINUTE } from '../text/time.ts';
import { headerValues, type Answer } from './artifact.ts';

/** RFC 9110 §10.2.3: seconds or a date. A minute when the header is missing, and never more than a day. */
export function retryAfterMs({ headers }: Answer, now: number): number {
  const value = headerValues(headers, 'retry-after')[0]?.trim() ?? '';
  const wait = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - now;
  return Number.isNaN(wait) ? MINUTE : Math.min(Math.max(wait, 0), DAY);
}
