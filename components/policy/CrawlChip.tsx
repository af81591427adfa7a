import { ArrowRight, Ban, CircleHelp } from 'lucide-react';
import type { ReactNode } from 'react';
import { CRAWL_LABELS } from '#lib/report/labels.ts';
import type { CrawlVerdict } from '#lib/report/vocabulary.ts';

const CRAWL_ICONS = { allowed: ArrowRight, blocked: Ban, unknown: CircleHelp };

/** A control token fetches nothing, so "may fetch" would mislead. */
export function CrawlChip({ verdict, isControl = false }: { verdict: CrawlVerdict; isControl?: boolean }): ReactNode {
  const Icon = CRAWL_ICONS[verdict];
  return (
    <span className={`chip crawl ${verdict}`}>
      <Icon />
      {isControl && verdict === 'allowed' ? 'Not blocked' : CRAWL_LABELS[verdict]}
    </span>
  );
}
