import { useEffect, useRef, useState } from 'react';
import { draftSession } from '#lib/extension/draft-storage.ts';
import { openSite, type OpenOptions, type WorkbenchSite } from '#lib/extension/workbench-site.ts';
import { movedFiles } from '#lib/tools/authoring/drafts/live-state.ts';
import type { DraftId } from '#lib/tools/authoring/sources/draft-sources.ts';

export interface SiteState {
  /** `null` while it is being opened. */
  site: WorkbenchSite | null;
  /** The last one that was opened. */
  latest: WorkbenchSite | null;
  failure: { error: unknown; retry(): void } | null;
  /** The files that `refresh` last found changed. */
  moved: readonly DraftId[];
  open(url: string, options?: OpenOptions): void;
  /** Reads the site again behind what is on screen, and says whether its files are as they were. */
  refresh(): Promise<boolean>;
}

interface Opened {
  request: Promise<WorkbenchSite>;
  site: WorkbenchSite;
  moved: readonly DraftId[];
}

/** The site that the workbench shows. */
export function useSite(opening: Promise<WorkbenchSite>): SiteState {
  const [request, setRequest] = useState(opening);
  const [failure, setFailure] = useState<{ request: Promise<WorkbenchSite>; error: unknown } | null>(null);
  const [opened, setOpened] = useState<Opened | null>(null);
  const again = useRef(() => location.reload());
  const refreshing = useRef<Promise<boolean>>(null);

  useEffect(() => {
    let isWanted = true;
    request.then(
      (site) => isWanted && setOpened({ request, site, moved: [] }),
      (error: unknown) => isWanted && setFailure({ request, error }),
    );
    return () => void (isWanted = false);
  }, [request]);

  // The tab's copy and the consent to send a login both belong to the address that they were given for.
  const read = (url: string, options: OpenOptions = {}): Promise<WorkbenchSite> => {
    const { artifacts, inTab, withLogin } = opened?.site ?? {};
    const keepsLogin = withLogin && artifacts && new URL(artifacts.page.requestedUrl).origin === new URL(url).origin;
    return openSite(url, inTab?.url === url ? inTab : undefined, { withLogin: keepsLogin, ...options });
  };
  const open: SiteState['open'] = (url, options) => {
    again.current = () => open(url, options);
    setRequest(read(url, options));
  };
  const readAgain = async (shown: Opened): Promise<boolean> => {
    const site = await read(shown.site.artifacts.page.url);
    const moved = movedFiles(shown.site.artifacts, site.artifacts);
    setOpened((current) => (current?.request === shown.request ? { ...current, site, moved } : current));
    return moved.length === 0;
  };
  const refresh = async (): Promise<boolean> =>
    !opened?.site.isLive || (refreshing.current ??= readAgain(opened).finally(() => (refreshing.current = null)));

  const isCurrent = opened?.request === request;
  const shownUrl = isCurrent ? opened.site.artifacts.page.url : undefined;
  useEffect(() => (shownUrl ? draftSession(new URL(shownUrl).origin).onDeployed(() => open(shownUrl)) : undefined));
  return {
    site: isCurrent ? opened.site : null,
    latest: opened?.site ?? null,
    failure: failure?.request === request ? { error: failure.error, retry: () => again.current() } : null,
    moved: isCurrent ? opened.moved : [],
    open,
    refresh,
  };
}
