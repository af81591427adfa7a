import type { Finding } from '../schema.ts';
import { SEVERITY_OF, type FindingId } from './catalogue.ts';
import { makeFinding, type Place, type Words } from './make.ts';

export type { Place };

export const finding = (id: FindingId, words: Words): Finding => makeFinding(id, SEVERITY_OF[id], words);

export function invalidValue({ source, line, text }: Place, problem: string, fix: string): Finding {
  return finding('invalid-value', { source, line, text, message: `${problem}, so it is ignored.`, fix });
}
