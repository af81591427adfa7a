import type { Host } from './host.ts';
import { siteHostname, type BusinessMemory, type SiteMemory } from './site-memory.ts';

export const SITE_KEY = 'site ';

type Memory = SiteMemory & BusinessMemory;

const nameOf = (subject: URL | string): string => (typeof subject === 'string' ? subject : siteHostname(subject));

/** Where the memory of each site and business is kept. Private windows share one apart from the others, which is in no storage. */
export class Sites {
  private readonly incognito = new Map<string, Memory>();
  /** Changes take turns, and a reader waits for them. */
  private changes: Promise<unknown> = Promise.resolve();

  constructor(private readonly host: Host) {}

  /** A site goes by its name or an address on it, and a business by its endpoint. */
  async of(subject: URL | string, isIncognito: boolean): Promise<Memory> {
    await this.changes;
    return this.read(nameOf(subject), isIncognito);
  }

  /** Returns whether that made any difference. */
  change(subject: URL | string, isIncognito: boolean, change: (before: Memory) => Memory): Promise<boolean> {
    const name = nameOf(subject);
    const changed = this.changes.then(async () => {
      const before = await this.read(name, isIncognito);
      const after = change(before);
      if (JSON.stringify(after) === JSON.stringify(before)) return false;
      if (!isIncognito) return this.host.session.write(SITE_KEY + name, after).then(() => true);
      this.incognito.set(name, after);
      this.host.stayAwake(true);
      return true;
    });
    this.changes = changed.catch(() => {});
    return changed;
  }

  get holdsIncognito(): boolean {
    return this.incognito.size > 0;
  }

  forgetIncognito(): void {
    this.incognito.clear();
    this.host.stayAwake(false);
  }

  private async read(name: string, isIncognito: boolean): Promise<Memory> {
    return (isIncognito ? this.incognito.get(name) : await this.host.session.read<Memory>(SITE_KEY + name)) ?? {};
  }
}
