import type { ReactNode } from 'react';
import { listOf } from '#lib/base/text/english.ts';
import { platformOf } from '#lib/tools/authoring/drafts/extras.ts';
import { withForm } from '#lib/tools/authoring/drafts/work.ts';
import { NO_CHANGE } from '#lib/tools/authoring/generating/intent.ts';
import { checkToken } from '#lib/tools/authoring/generating/typed-choices.ts';
import { Button, LinkButton } from '../../ui/Button.tsx';
import { Notice } from '../../ui/Notice.tsx';
import type { DraftProps } from '../useDrafts.ts';

/** Adds an exception to the draft, as the Write view does. */
export function BlockButton({ name, live, store }: DraftProps & { name: string }): ReactNode {
  const token = checkToken(name);
  // Squarespace has one switch for all bots, and a name of several words is no token.
  if ('problem' in token || platformOf(store.saved, live) === 'squarespace') return null;
  const block = (): void =>
    store.edit((work) => {
      const form = work.form ?? NO_CHANGE;
      const exceptions = [...form.exceptions, { token: token.value, choice: 'block' as const }];
      return withForm(work, { ...form, exceptions }, live, Date.now());
    });
  return (
    <Button aria-label={`Block ${name}`} onClick={block}>
      Block
    </Button>
  );
}

/** A click on Block changes only the draft, which the user must know. */
export function BlockedInDraft({ store, onWrite }: Pick<DraftProps, 'store'> & { onWrite(): void }): ReactNode {
  const tokens = store.saved.form?.exceptions.flatMap(({ token, choice }) => (choice === 'block' ? token : [])) ?? [];
  if (tokens.length === 0) return null;
  const isWritten = store.drafts['robots.txt'] !== undefined;
  return (
    <Notice>
      {isWritten
        ? `Your draft blocks ${listOf(tokens, 5)}. That takes effect once you deploy it.`
        : `Blocking ${listOf(tokens, 5)} has not changed robots.txt.`}{' '}
      <LinkButton onClick={onWrite}>{isWritten ? 'Deploy or undo it' : 'See why'}</LinkButton>
    </Notice>
  );
}
