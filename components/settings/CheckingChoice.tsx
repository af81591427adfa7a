import type { ReactNode } from 'react';
import type { Settings } from '../../lib/extension/settings.ts';
import { Section } from '../ui/Section.tsx';

type Mode = Settings['checking'];

const CHOICES: { mode: Mode; title: string; text: string }[] = [
  { mode: 'automatic', title: 'Check automatically', text: 'The toolbar icon shows a mark as soon as a page loads.' },
  {
    mode: 'on-click',
    title: 'Only when I click',
    text: 'Nothing is sent until you click the toolbar icon, so it can’t warn you by itself.',
  },
];

export function CheckingChoice({ value, onChange }: { value: Mode; onChange(mode: Mode): void }): ReactNode {
  return (
    <Section title="When to check" aside="private windows always wait for a click">
      <div className="stack" role="radiogroup" aria-label="When to check">
        {CHOICES.map(({ mode, title, text }) => (
          <label key={mode} className="card choice">
            <input type="radio" name="checking" checked={mode === value} onChange={() => onChange(mode)} />
            <span>
              <strong>{title}</strong>
              <br />
              <span className="muted">{text}</span>
            </span>
          </label>
        ))}
      </div>
    </Section>
  );
}
