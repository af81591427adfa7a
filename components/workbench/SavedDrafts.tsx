import { useEffect, useState, type ReactNode } from 'react';
import { draftSession, originsWithDrafts } from '../../lib/extension/draft-storage.ts';
import { holdsWork } from '../../lib/extension/saved-draft.ts';
import { BLANK_URL } from '../../lib/tools/authoring/sources/blank-site.ts';
import { Section } from '../ui/Section.tsx';
import type { DraftStore } from './useDrafts.ts';

export function SavedDrafts({ store, onOpen }: { store: DraftStore; onOpen(url: string): void }): ReactNode {
  const [stored, setStored] = useState<string[]>([]);
  useEffect(() => void originsWithDrafts().then(setStored), []);
  const origins = [
    ...(holdsWork(store.saved) ? [store.origin] : []),
    ...stored.filter((origin) => origin !== store.origin),
  ];
  if (origins.length === 0) return null;

  const remove = (origin: string): void => void draftSession(origin).discard().then(originsWithDrafts).then(setStored);
  return (
    <Section title="Saved drafts" aside="kept on this computer until you delete them">
      <ul className="card stack">
        {origins.map((origin) => {
          const name = `${origin}/` === BLANK_URL ? 'a site that is not live yet' : origin;
          return (
            <li key={origin} className="row">
              <span className="grow">For {name}</span>
              {origin !== store.origin && (
                <button
                  type="button"
                  className="button"
                  aria-label={`Open the drafts for ${name}`}
                  onClick={() => onOpen(`${origin}/`)}
                >
                  Open
                </button>
              )}
              <button
                type="button"
                className="button"
                aria-label={`Delete the drafts for ${name}`}
                onClick={() => remove(origin)}
              >
                Delete
              </button>
            </li>
          );
        })}
      </ul>
    </Section>
  );
}
