import { useEffect, useMemo, useState } from 'react';
import { memoised } from '#lib/base/collections.ts';
import { servicesFor, servicesForSeller, servicesWithLogin } from '#lib/extension/services.ts';
import type { PageReport } from '#lib/extension/tab-report.ts';
import { judge, type Inspection } from '#lib/inspect/judge.ts';
import type { PolicyArtifacts } from '#lib/policy/formats/format.ts';
import { gatherPolicy } from '#lib/policy/gather.ts';
import type { SellerLookup } from '#lib/report/shop-schema.ts';
import { lookUpSeller, sellerPagesOf } from '#lib/trust/shop/seller.ts';
import type { SellerQuestion } from '../trust/Seller.tsx';
import { useFail } from '../ui/ErrorBoundary.tsx';

export interface InspectionView extends Inspection, PageReport {
  /** When the oldest of the site's files was fetched. */
  filesReadAt: number | null;
  sellerQuestion: SellerQuestion;
}

type Files = Pick<PolicyArtifacts, 'files' | 'linked'> & { of?: PageReport['reading']; isComplete?: boolean };

/** What a click has read, and for which page. */
type SellerAnswer = { url: string; lookup: SellerLookup };

const NO_FILES: Files = { files: {}, linked: {} };
const BETWEEN_VIEWS_MS = 50;
/** A private window's cache lasts as long as the popup. */
const servicesIn = memoised(servicesFor);

function inspect(
  tab: PageReport,
  arrived: Files,
  answer: SellerAnswer | undefined,
  onAnswer: (answer: SellerAnswer) => void,
): InspectionView {
  const { reading, laterBody } = tab;
  const page = laterBody ? { ...reading.page, body: laterBody } : reading.page;
  // While the same page is read again, its files stay on screen.
  const { files, linked } = arrived.of?.page.url === page.url ? arrived : NO_FILES;
  const times = Object.values(files).flatMap((file) => (file?.kind === 'answer' && file.fetchedAt) || []);
  const seller = answer?.url === page.url ? answer.lookup : undefined;
  const ask = async (): Promise<void> =>
    onAnswer({ url: page.url, lookup: await lookUpSeller(page, servicesForSeller()) });
  return {
    ...tab,
    ...judge({ ...tab.artifacts, page, files, linked, seller }, { now: Date.now() }),
    sellerQuestion: { pages: sellerPagesOf(page), ask },
    filesReadAt: times.length > 0 ? Math.min(...times) : null,
    isComplete: tab.isComplete && arrived.of === tab.reading && arrived.isComplete === true,
  };
}

/** Adds the site's files to what the worker says of a tab, and judges them together, again as more arrives. */
export function useInspection(tab: PageReport | undefined): InspectionView | undefined {
  const [arrived, setArrived] = useState(NO_FILES);
  const [sellerAnswer, setSellerAnswer] = useState<SellerAnswer>();
  const fail = useFail();
  const reading = tab?.reading;
  useEffect(() => {
    if (!reading) return;
    const { page, withLogin, isIncognito, isFresh, filesFrom } = reading;
    let latest: Files;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isWanted = true;
    const note = ({ files, linked }: PolicyArtifacts, isComplete?: boolean): void => {
      latest = { files, linked, of: reading, isComplete };
      timer ??= setTimeout(() => ((timer = undefined), isWanted && setArrived(latest)), BETWEEN_VIEWS_MS);
    };
    const services = withLogin ? servicesWithLogin(new URL(page.url).origin) : servicesIn(isIncognito);
    gatherPolicy(page, { fresh: isFresh, notBefore: filesFrom }, services, note).then((all) => note(all, true), fail);
    return () => void (isWanted = false);
  }, [reading, fail]);
  return useMemo(() => tab && inspect(tab, arrived, sellerAnswer, setSellerAnswer), [tab, arrived, sellerAnswer]);
}
