import type { ReactNode } from 'react';
import { groupBy } from '#lib/base/collections.ts';
import { capitalise, listOf } from '#lib/base/text/english.ts';
import type { Generated } from '#lib/tools/authoring/generating/generate.ts';
import type { GeneratedId } from '#lib/tools/authoring/generating/generated-sources.ts';
import { DRAFT_SOURCES } from '#lib/tools/authoring/sources/draft-sources.ts';
import { editableText } from '#lib/tools/authoring/sources/own-bytes.ts';
import { Button, LinkButton, LoadFileButton } from '../../ui/Button.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Message, Text } from '../../ui/Text.tsx';

interface ObstaclesProps {
  generated: Generated;
  onReplace(ids: GeneratedId[]): void;
  onLoadRobots(text: string): void;
}

function Unmergeable({ why, children }: { why: ReactNode; children?: ReactNode }): ReactNode {
  return (
    <Notice tone="alarm">
      <div className="stack">
        <p>
          <strong>Nothing is written, because your robots.txt cannot be merged into</strong>
          {why}
        </p>
        {children}
      </div>
    </Notice>
  );
}

/** Why some or all of the files were not written, and the ways on. */
export function Obstacles({
  generated: { faults, withheld, template },
  onReplace,
  onLoadRobots,
}: ObstaclesProps): ReactNode {
  if (template) return <Unmergeable why={<Message>{`: ${template.why}.`}</Message>} />;
  const robots = withheld.find(({ id }) => id === 'robots.txt');
  if (robots)
    return (
      <Unmergeable
        why={<Text>{`: ${robots.why}. A new file would replace it, and every rule in it would be lost.`}</Text>}
      >
        <div className="row wrap">
          <LoadFileButton onLoad={(bytes) => onLoadRobots(editableText(bytes))}>Load my robots.txt</LoadFileButton>
          <Button onClick={() => onReplace(['robots.txt'])}>Write a new one anyway</Button>
        </div>
      </Unmergeable>
    );
  return (
    <>
      {faults.length > 0 && (
        <Notice tone="alarm">
          <strong>Nothing is written, because the result failed its check.</strong> These rules need editing by hand.
          {faults.map((fault) => (
            <p key={fault}>
              <Message>{fault}</Message>
            </p>
          ))}
        </Notice>
      )}
      {[...groupBy(withheld, ({ why }) => why)].map(([why, alike]) => (
        <Notice key={why} tone="caution">
          <Message>{`Left alone, so that nothing in it is lost: ${listOf(
            alike.map(({ id }) => DRAFT_SOURCES[id].label),
          )}. ${capitalise(why)}.`}</Message>{' '}
          <LinkButton onClick={() => onReplace(alike.map(({ id }) => id))}>
            Replace {alike.length > 1 ? 'them' : 'it'} anyway
          </LinkButton>
        </Notice>
      ))}
    </>
  );
}
