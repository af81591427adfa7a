import type { ReactNode } from 'react';
import { letsIn, type VerdictChange } from '../../lib/tools/authoring/differences/verdict-changes.ts';
import { Text } from '../ui/Text.tsx';

interface ChangeListProps {
  label: string;
  changes: readonly VerdictChange[];
  name(change: VerdictChange): string;
}

/** A change that lets a bot in is marked, because it is the one that cannot be taken back once the bot has come. */
export function ChangeList({ label, changes, name }: ChangeListProps): ReactNode {
  return (
    <ul className="rows verdict-changes" aria-label={label}>
      {changes.map((change, index) => (
        <li key={index} className={letsIn(change) ? 'lets-in' : undefined}>
          <strong>
            <Text>{`${name(change)}:`}</Text>
          </strong>{' '}
          <Text>{change.who}</Text>
        </li>
      ))}
    </ul>
  );
}
