import { useEffect, useState } from 'react';
import { loadSettings, onSettingsChanged, updateSettings } from '../../lib/extension/settings-storage.ts';
import type { Settings } from '../../lib/extension/settings.ts';

/** `null` until they are loaded. A change shows at once, and is saved without a button. */
export function useSettings(): [Settings | null, (change: Partial<Settings>) => void] {
  const [settings, setSettings] = useState<Settings | null>(null);
  useEffect(() => {
    void loadSettings().then(setSettings);
    return onSettingsChanged(setSettings);
  }, []);
  const update = (change: Partial<Settings>): void => {
    setSettings((current) => current && { ...current, ...change });
    void updateSettings(change);
  };
  return [settings, update];
}
