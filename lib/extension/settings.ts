import * as z from 'zod/mini';
import { CONTEXTS, DEFAULT_CONTEXT, type Context } from '../report/vocabulary.ts';
import { DEFAULT_AUTHORITIES, validateAuthority, type Authority } from '../trust/trstd/authority.ts';
import { migrate, type Migrations } from './stored-format.ts';

const CHECKING_MODES = ['automatic', 'on-click'] as const;

export interface Settings {
  version: number;
  authorities: readonly Authority[];
  context: Context;
  checking: (typeof CHECKING_MODES)[number];
  /** Our lists' ids, the addresses of the user's own, and `file/NAME` for their files. */
  shopLists: readonly string[];
  /** Ask the domain's registry whenever the popup opens. */
  asksDomainAge: boolean;
  /** Show the gravest warnings on the page itself. */
  warnsOnPage: boolean;
}

const MIGRATIONS: Migrations = [];

const entrySchema = z.object({ name: z.catch(z.string(), ''), domain: z.string(), jwksUrl: z.string() });

/** One damaged entry loses no other. An empty list is a choice, and stays empty. */
function readAuthorities(stored: unknown): readonly Authority[] {
  if (!Array.isArray(stored)) return DEFAULT_AUTHORITIES;
  const usable = stored.flatMap((candidate) => {
    const entry = entrySchema.safeParse(candidate).data;
    const result = entry && validateAuthority({ ...entry, name: entry.name || entry.domain });
    return result && 'authority' in result ? [result.authority] : [];
  });
  return usable.length === 0 && stored.length > 0 ? DEFAULT_AUTHORITIES : usable;
}

/** A missing or damaged field takes its default. Fields that a newer release added are kept. */
export function readSettings(stored: unknown, migrations = MIGRATIONS): Settings {
  const data = migrate(stored, migrations);
  return {
    ...data,
    authorities: readAuthorities(data.authorities),
    context: z.catch(z.enum(CONTEXTS), DEFAULT_CONTEXT).parse(data.context),
    checking: z.catch(z.enum(CHECKING_MODES), 'automatic').parse(data.checking),
    shopLists: Array.isArray(data.shopLists) ? [...new Set(data.shopLists.filter((id) => typeof id === 'string'))] : [],
    asksDomainAge: data.asksDomainAge === true,
    warnsOnPage: data.warnsOnPage !== false,
  };
}
