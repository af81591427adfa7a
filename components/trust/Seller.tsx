import { Store } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { say, VOICE } from '#lib/extension/browser-voice.ts';
import { unquotedPages } from '#lib/report/queries.ts';
import type { Seller } from '#lib/report/shop-schema.ts';
import { sayCountry, sayList } from '#lib/report/voice.ts';
import type { SellerPage } from '#lib/trust/shop/seller.ts';
import { Button } from '../ui/Button.tsx';
import { Text, WebLink } from '../ui/Text.tsx';

/** The shop's own pages that a click would read, and the way to read them. */
export interface SellerQuestion {
  pages: SellerPage[];
  ask(): Promise<void>;
}

/** Only the shop's words and our links: a page with no quote is never said to lack anything. */
function Answers(seller: Seller): ReactNode {
  const { quotes, pages = [] } = seller;
  const kindAt = (url: string): string => say(`link_${pages.find((page) => page.url === url)?.kind ?? 'terms'}`);
  const unquoted = unquotedPages(seller);
  return (
    <>
      {quotes.map(({ about, text, url }) => (
        <figure key={about + text} className="shop-quote">
          <blockquote lang="">
            <Text>{text}</Text>
          </blockquote>
          <figcaption className="muted small">
            {say(`seller_on_${about}`)} <WebLink href={url}>{kindAt(url)}</WebLink>
          </figcaption>
        </figure>
      ))}
      {unquoted.length > 0 && (
        <p>
          {say('seller_seeFor')}{' '}
          {unquoted.map(({ url, whyUnread }, index) => (
            <span key={url}>
              {index > 0 && ', '}
              <WebLink href={url}>{kindAt(url)}</WebLink>
              {whyUnread && ` ${say('seller_unread')}`}
            </span>
          ))}
        </p>
      )}
    </>
  );
}

/** One row of "Before you pay": who is selling, as the shop's own word. */
export function SellerRow({ seller, question }: { seller: Seller; question: SellerQuestion }): ReactNode {
  const [isAsking, setIsAsking] = useState(false);
  const [answers, setAnswers] = useState(0);
  const answer = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (answers > 0) answer.current?.focus();
  }, [answers]);
  const ask = async (): Promise<void> => {
    setIsAsking(true);
    await question.ask();
    setIsAsking(false);
    setAnswers(answers + 1);
  };

  const { country, isMarketplace, pages } = seller;
  const canAsk = question.pages.length > 0 && (pages?.some(({ whyUnread }) => whyUnread) ?? true);
  if (!country && !isMarketplace && !pages && !canAsk) return null;
  const kinds = question.pages.map(({ kind }) => say(`link_${kind}`));
  return (
    <li>
      <Store />
      <div className="stack tight grow">
        {isMarketplace && <p>{say('seller_marketplace')}</p>}
        {country && <p>{say('seller_country', { country: sayCountry(VOICE, country) })}</p>}
        {pages && (
          <div ref={answer} tabIndex={-1} className="stack lookup-answer">
            <Answers {...seller} />
          </div>
        )}
        {canAsk && (
          <>
            <div>
              <Button disabled={isAsking} onClick={() => void ask()}>
                {say(isAsking ? 'asking' : pages ? 'tryAgain' : 'seller_ask')}
              </Button>
            </div>
            {!pages && <p className="muted small">{say('seller_cost', { pages: sayList(VOICE, kinds) })}</p>}
          </>
        )}
      </div>
    </li>
  );
}
