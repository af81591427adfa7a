import { browser } from 'wxt/browser';
import { ensure } from '#lib/base/collections.ts';
import { withinSize, type AuditResult } from '#lib/tools/export/audit-result.ts';
import { AUDIT_KEY, sessionEntries, writeSession } from './session-store.ts';

/** What the Audit view holds. */
export interface KeptAudit {
  list: string;
  /** Until the user chooses, it depends on the list. */
  findsPages?: boolean;
  problems: string[];
  result?: AuditResult;
  filter: string;
}

/** `storage.session` holds 10 MB, and a character can take three bytes. A remembered warning must always find room. */
const MOST = { audits: 20, allCharacters: 1_600_000, resultCharacters: 600_000, listCharacters: 150_000 };

interface Stored {
  savedAt: number;
  text: string;
}

/** Under this name a tab remembers the key of the audit that it shows. It is random, since `sessionStorage` reaches the disk. */
const SHOWN = 'audit';

/** Where this page keeps its audit. Another tab may show that one, so each run gets a new key. */
let ownKey: string | undefined;

export function beginAudit(): void {
  ownKey = undefined;
}

/** What is in `storage.session` would outlast a private window, and be seen from others. */
const isPrivate = async (): Promise<boolean> => (await browser.tabs.getCurrent())?.incognito ?? false;

/** The newest first. */
async function storedAudits(): Promise<[string, Stored][]> {
  return (await sessionEntries<Stored>(AUDIT_KEY)).sort(([, a], [, b]) => b.savedAt - a.savedAt);
}

/** The audit that this tab showed before a reload, or in a new tab the latest. */
export async function loadAudit(): Promise<Partial<KeptAudit> | undefined> {
  if (await isPrivate()) return undefined;
  const audits = await storedAudits();
  const key = sessionStorage.getItem(SHOWN) ?? audits[0]?.[0] ?? '';
  sessionStorage.setItem(SHOWN, key);
  const [, stored] = audits.find(([other]) => other === key) ?? [];
  if (stored) return JSON.parse(stored.text) as KeptAudit;
  return key ? { problems: ['The audit that this tab showed is no longer kept. Run it again.'] } : undefined;
}

const fitted = new WeakMap<AuditResult, AuditResult | undefined>();

export async function keepAudit(audit: KeptAudit): Promise<void> {
  if (await isPrivate()) return;
  const key = (ownKey ??= AUDIT_KEY + crypto.randomUUID());
  sessionStorage.setItem(SHOWN, key);
  const { list, result: whole } = audit;
  const result = whole && ensure(fitted, whole, () => withinSize(whole, MOST.resultCharacters));
  const isLong = list.length > MOST.listCharacters;
  const problems = [
    ...audit.problems,
    ...(isLong ? ['The list was too long to keep whole. Load it again before the next audit.'] : []),
    ...(whole && !result ? ['The last audit was too large to keep. Run it again.'] : []),
  ];
  const kept = {
    ...audit,
    list: isLong ? list.slice(0, list.lastIndexOf('\n', MOST.listCharacters) + 1) : list,
    problems: [...new Set(problems)],
    result,
  };
  await writeSession(key, { savedAt: Date.now(), text: JSON.stringify(kept) } satisfies Stored);
  let room = MOST.allCharacters;
  const surplus = (await storedAudits()).filter(
    ([, { text }], index) => (room -= text.length) < 0 || index >= MOST.audits,
  );
  await browser.storage.session.remove(surplus.map(([other]) => other));
}
