import { useEffect, useState, type ReactNode } from 'react';
import { sumOf } from '#lib/base/collections.ts';
import { LIMITS } from '#lib/base/limits.ts';
import { parseAddress } from '#lib/base/text/typed-address.ts';
import { say } from '#lib/extension/browser-voice.ts';
import { updateNow, uploadList, watchLists } from '#lib/extension/lists/status.ts';
import type { ListStatus } from '#lib/extension/messages.ts';
import { isKnownList, KNOWN_LIST_IDS, KNOWN_LISTS } from '#lib/trust/shop/lists/sources.ts';
import { Button, ChooseFilesButton } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { Section } from '../ui/Section.tsx';
import { ListEntry } from './ListEntry.tsx';
import type { SettingsStore } from './useSettings.ts';
import './settings.css';

const WAITING: ListStatus = { isOutdated: false, receivedBytes: 0 };

function OwnList({ onAdd }: { onAdd(id: string): void }): ReactNode {
  const [typed, setTyped] = useState('');
  const [problem, setProblem] = useState<string>();
  const addAddress = (): void => {
    const url = parseAddress(typed);
    setProblem(url && !url.username ? undefined : say('list_addressProblem'));
    if (!url || url.username) return;
    onAdd(url.href);
    setTyped('');
  };
  const addFile = async ([file]: File[]): Promise<void> => {
    if (!file) return;
    const tooLarge = file.size > LIMITS.shopListBytes;
    const id = tooLarge ? undefined : await uploadList(file).catch(() => undefined);
    setProblem(id ? undefined : say(tooLarge ? 'listProblem_too_large' : 'listProblem_storage'));
    if (id) onAdd(id);
  };
  return (
    <form className="card stack" onSubmit={(event) => (event.preventDefault(), addAddress())}>
      <Field
        label={say('list_own')}
        value={typed}
        onChange={setTyped}
        placeholder="https://example.org/list.txt"
        hint={say('list_ownHint')}
        problem={problem}
      />
      <div className="row wrap">
        <Button type="submit">{say('list_addAddress')}</Button>
        <ChooseFilesButton onChoose={addFile}>{say('list_addFile')}</ChooseFilesButton>
      </div>
    </form>
  );
}

/** Gives the status of each list that is subscribed to. */
function useStatuses(subscribed: readonly string[]): (id: string) => ListStatus | undefined {
  const [statuses, setStatuses] = useState(new Map<string, ListStatus>());
  useEffect(() => watchLists(subscribed, setStatuses), [subscribed]);
  return (id) => (subscribed.includes(id) ? (statuses.get(id) ?? WAITING) : undefined);
}

function SubscribeToAll({ settings: { shopLists }, update }: SettingsStore): ReactNode {
  const missing = KNOWN_LIST_IDS.filter((id) => !shopLists.includes(id));
  if (missing.length === 0) return null;
  return (
    <div>
      <Button isPrimary onClick={() => update({ shopLists: [...shopLists, ...missing] })}>
        {say('list_subscribeAll', { megabytes: sumOf(missing, (id) => KNOWN_LISTS[id].megabytes) })}
      </Button>
    </div>
  );
}

/** For the welcome page's first screen: that the lists are on, who is asked for them, and the way to switch them off. */
export function BuiltInLists(store: SettingsStore): ReactNode {
  const { shopLists } = store.settings;
  const statusOf = useStatuses(shopLists);
  const isOn = shopLists.some((id) => isKnownList(id) && KNOWN_LISTS[id].kind === 'warning');
  const switchOff = (): void => store.update({ shopLists: shopLists.filter((id) => !isKnownList(id)) });
  return (
    <Section title={say(isOn ? 'welcome_listsOn' : 'welcome_listsOff')} aside={say('list_aside')}>
      <div className="row wrap">
        <p className="entry-words">{say(isOn ? 'welcome_listsOn_text' : 'welcome_listsOff_text')}</p>
        {isOn ? <Button onClick={switchOff}>{say('welcome_switchOff')}</Button> : <SubscribeToAll {...store} />}
      </div>
      <ul className="side-by-side list-entries compact">
        {KNOWN_LIST_IDS.map((id) => (
          <ListEntry key={id} id={id} status={statusOf(id)} />
        ))}
      </ul>
    </Section>
  );
}

export function ShopLists(store: SettingsStore): ReactNode {
  const { shopLists } = store.settings;
  const statusOf = useStatuses(shopLists);
  const toggle = (id: string): void =>
    store.update({
      shopLists: shopLists.includes(id) ? shopLists.filter((other) => other !== id) : [...shopLists, id],
    });
  return (
    <Section title={say('list_title')} aside={say('list_aside')}>
      <p className="muted">{say('list_lead')}</p>
      <ul className="rows list-entries">
        {[...new Set([...KNOWN_LIST_IDS, ...shopLists])].map((id) => (
          <ListEntry key={id} id={id} status={statusOf(id)} onToggle={() => toggle(id)} />
        ))}
      </ul>
      <SubscribeToAll {...store} />
      <OwnList onAdd={(id) => (shopLists.includes(id) ? void updateNow(id) : toggle(id))} />
    </Section>
  );
}
