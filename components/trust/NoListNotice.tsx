import { ListX, LoaderCircle } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { sumOf } from '#lib/base/collections.ts';
import { say } from '#lib/extension/browser-voice.ts';
import { updateNow } from '#lib/extension/lists/status.ts';
import { loadSettings, updateSettings } from '#lib/extension/settings-storage.ts';
import type { Shop } from '#lib/report/shop-schema.ts';
import { KNOWN_LIST_IDS, KNOWN_LISTS, listSource } from '#lib/trust/shop/lists/sources.ts';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/Notice.tsx';

const MEGABYTES = sumOf(KNOWN_LIST_IDS, (id) => KNOWN_LISTS[id].megabytes);

/** No warning list could be asked about this site, so silence says even less than usual. */
export const hasNoList = ({ lists }: Shop): boolean => lists.every(({ state }) => state === 'unavailable');

async function subscribe(): Promise<void> {
  const { shopLists } = await loadSettings();
  await updateSettings({ shopLists: [...new Set([...shopLists, ...KNOWN_LIST_IDS])] });
}

async function retry(): Promise<void> {
  const { shopLists } = await loadSettings();
  await Promise.all(shopLists.filter((id) => listSource(id).kind === 'warning').map((id) => updateNow(id)));
}

/** Says that no warning list is in force, with the one button that mends it. Away from shops it is quiet. */
export function NoListNotice({ shop: { lists, signs } }: { shop: Shop }): ReactNode {
  const [isRetrying, setIsRetrying] = useState(false);
  // A file of the user's own cannot be fetched again.
  const downloads = lists.filter(({ id }) => listSource(id).url);
  const isOff = downloads.length === 0;
  if (!isOff && (isRetrying || downloads.some(({ detail }) => !detail)))
    return (
      <Notice icon={LoaderCircle}>
        <span role="status">{say('noList_loading')}</span>
      </Notice>
    );
  const tryAgain = (): void => {
    setIsRetrying(true);
    void retry().finally(() => setIsRetrying(false));
  };
  return (
    <Notice tone={signs?.isShop ? 'caution' : undefined} icon={ListX}>
      <div className="stack">
        <p>{say(isOff ? 'noList_off' : 'noList_failed')}</p>
        <div>
          <Button isPrimary={signs?.isShop} onClick={isOff ? () => void subscribe() : tryAgain}>
            {isOff ? say('noList_turnOn', { megabytes: MEGABYTES }) : say('tryAgain')}
          </Button>
        </div>
      </div>
    </Notice>
  );
}
