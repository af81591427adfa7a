import { useEffect, useState, type ReactNode } from 'react';
import { draftSession, originsWithDrafts } from '#lib/extension/draft-storage.ts';
import { isWorthKeeping } from '#lib/tools/authoring/drafts/work.ts';
import { BLANK_URL } from '#lib/tools/authoring/sources/blank-site.ts';
import { Button } from '../ui/Button.tsx';
import { Section } from '../ui/Section.tsx';
import type { ViewProps } from './useDrafts.ts';

interface Deleted {
  origin: string;
  undo(): Promise<void>;
}

const nameOf = (origin: string): string => (`${origin}/` === BLANK_URL ? 'a site that is not live yet' : origin);

export function SavedDrafts({ store, onOpen }: Omit<ViewProps, 'site'>): ReactNode {
  const [stored, setStored] = useState<string[]>([]);
  const [deleted, setDeleted] = useState<Deleted[]>([]);
  useEffect(() => void originsWithDrafts().then(setStored), []);
  const origins = [
    ...(isWorthKeeping(store.saved) ? [store.origin] : []),
    ...stored.filter((origin) => origin !== store.origin),
  ];
  // New work on a site ends the offer, since undoing would replace it.
  const undoable = deleted.filter(({ origin }) => !origins.includes(origin));
  if (origins.length + undoable.length === 0) return null;

  const remove = async (origin: string): Promise<void> => {
    const undo = await draftSession(origin).discard();
    setDeleted((earlier) => [...earlier.filter((one) => one.origin !== origin), { origin, undo }]);
    setStored(await originsWithDrafts());
  };
  const restore = async ({ origin, undo }: Deleted): Promise<void> => {
    await undo();
    setDeleted((earlier) => earlier.filter((one) => one.origin !== origin));
    setStored(await originsWithDrafts());
  };
  return (
    <Section title="Saved drafts" aside="kept on this computer until you delete them">
      <ul className="card stack">
        {origins.map((origin) => {
          const name = nameOf(origin);
          return (
            <li key={origin} className="row">
              <span className="grow">For {name}</span>
              {origin !== store.origin && (
                <Button aria-label={`Open the drafts for ${name}`} onClick={() => onOpen(`${origin}/`)}>
                  Open
                </Button>
              )}
              <Button aria-label={`Delete the drafts for ${name}`} onClick={() => void remove(origin)}>
                Delete
              </Button>
            </li>
          );
        })}
        {undoable.map((one) => (
          <li key={one.origin} className="row">
            <span className="grow muted">Deleted the drafts for {nameOf(one.origin)}.</span>
            <Button
              aria-label={`Undo deleting the drafts for ${nameOf(one.origin)}`}
              autoFocus
              onClick={() => void restore(one)}
            >
              Undo
            </Button>
          </li>
        ))}
      </ul>
    </Section>
  );
}
