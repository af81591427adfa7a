import { useState, type ReactNode } from 'react';
import {
  linkText,
  MOST_UNFOLDED,
  pagesSummary,
  withReadableAddresses,
  type Item,
  type Line,
  type Link,
  type Section as DocumentSection,
} from '#lib/tools/export/document.ts';
import { Section } from '../../ui/Section.tsx';
import { Message, Text, WebLink } from '../../ui/Text.tsx';

/** Its content is drawn only while it is open, since an audit can have thousands. */
export function Folded({ summary, children }: { summary: ReactNode; children(): ReactNode }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <details onToggle={(event) => setIsOpen(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && children()}
    </details>
  );
}

const Words = ({ children }: { children: string }): ReactNode => <Message>{withReadableAddresses(children)}</Message>;

function Address({ link: { url, note } }: { link: Link }): ReactNode {
  return (
    <span className="address">
      <WebLink href={url}>{linkText({ url })}</WebLink> {note && <Words>{`${note} `}</Words>}
    </span>
  );
}

function Facts({ lines }: { lines: readonly Line[] }): ReactNode {
  return lines.map(([label, text], index) => (
    <p key={index}>
      <span className="muted">
        <Text>{label}</Text>:
      </span>{' '}
      <Words>{text}</Words>
    </p>
  ));
}

function ItemView({ item }: { item: Item }): ReactNode {
  const { subject, label, tone = 'none', text, facts = [], details = [], pages = [], pagesLabel, parts = [] } = item;
  const line = (
    <>
      <strong>
        {subject && <Address link={subject} />}
        {label && (
          <span className={`item-label tone-${tone}`}>
            <Text>{label}</Text>
          </span>
        )}
      </strong>{' '}
      <Words>{text}</Words>
    </>
  );
  const addresses = (): ReactNode => pages.map((link, index) => <Address key={index} link={link} />);
  const isOpening = item.isFolded || (pages.length > 0 && !pagesLabel);
  return (
    <li>
      {isOpening ? (
        <Folded summary={line}>{() => (parts.length > 0 ? <Items items={parts} /> : addresses())}</Folded>
      ) : (
        <p>{line}</p>
      )}
      {!isOpening && pages.length > MOST_UNFOLDED && <Folded summary={pagesSummary(item)}>{addresses}</Folded>}
      {!isOpening && pages.length > 0 && pages.length <= MOST_UNFOLDED && (
        <p>
          <span className="muted">{pagesLabel}:</span> {addresses()}
        </p>
      )}
      <Facts lines={facts} />
      {details.length > 0 && <Folded summary="Details">{() => <Facts lines={details} />}</Folded>}
      {!isOpening && parts.length > 0 && <Items items={parts} />}
    </li>
  );
}

function Items({ items }: { items: readonly Item[] }): ReactNode {
  return (
    <ul>
      {items.map((item, index) => (
        <ItemView key={index} item={item} />
      ))}
    </ul>
  );
}

export function DocumentView({ sections }: { sections: readonly DocumentSection[] }): ReactNode {
  return sections.map(({ title, items }) => (
    <Section key={title} title={title}>
      <div className="card document">
        <Items items={items} />
      </div>
    </Section>
  ));
}
