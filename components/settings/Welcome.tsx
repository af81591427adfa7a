import { Bot, Pin, Puzzle, ShoppingBag } from 'lucide-react';
import type { ReactNode } from 'react';
import { say } from '#lib/extension/browser-voice.ts';
import { openSettings } from '#lib/extension/navigation.ts';
import { LinkButton } from '../ui/Button.tsx';
import { Page } from '../ui/Page.tsx';
import { Section } from '../ui/Section.tsx';
import { CheckingChoice, Switch } from './Choices.tsx';
import { BuiltInLists } from './ShopLists.tsx';
import { useSettings } from './useSettings.ts';

const USERS = [
  { id: 'shopper', icon: ShoppingBag },
  { id: 'publisher', icon: Bot },
] as const;
const MARKS = [
  { id: 'verified', sign: '✓' },
  { id: 'caution', sign: '!' },
  { id: 'alarm', sign: '✕' },
  { id: 'none', sign: '' },
] as const;
const REQUESTS = ['load', 'authority', 'popup', 'lookup', 'lists'] as const;

export function Welcome(): ReactNode {
  const store = useSettings();
  return (
    <Page title={say('welcome_title')} lead={say('extension_description')}>
      {store && <BuiltInLists {...store} />}
      <Section title={say('welcome_pin')}>
        <div className="card row wrap">
          <p className="row pin-steps" aria-hidden="true">
            <Puzzle /> → <Pin /> → <img src="/icon/icon.svg" width="22" height="22" alt="" />
          </p>
          <p className="entry-words">{say(import.meta.env.FIREFOX ? 'welcome_pin_firefox' : 'welcome_pin_chrome')}</p>
        </div>
      </Section>
      <ul className="side-by-side">
        {USERS.map(({ id, icon: Icon }) => (
          <li key={id} className="card stack tight">
            <h2 className="row">
              <Icon />
              {say(`welcome_${id}`)}
            </h2>
            <p>{say(`welcome_${id}_text`)}</p>
          </li>
        ))}
      </ul>
      <Section title={say('welcome_marks')}>
        <ul className="card stack">
          {MARKS.map(({ id, sign }) => (
            <li key={id} className="row marked">
              <span className="toolbar-icon">
                <img src="/icon/icon.svg" width="28" height="28" alt="" />
                {sign && <span className={`toolbar-mark ${id}`}>{sign}</span>}
              </span>
              {say(`welcome_mark_${id}`)}
            </li>
          ))}
        </ul>
      </Section>
      {store && (
        <>
          <Switch name="warnsOnPage" {...store} />
          <CheckingChoice {...store} />
        </>
      )}
      <Section title={say('welcome_sent')}>
        <div className="card stack">
          <ul className="stack tight bullets">
            {REQUESTS.map((id) => (
              <li key={id}>{say(`welcome_sent_${id}`)}</li>
            ))}
          </ul>
          <p className="muted">{say('welcome_sent_note')}</p>
        </div>
      </Section>
      <p>
        <LinkButton onClick={() => void openSettings()}>{say('welcome_settings')}</LinkButton>
      </p>
    </Page>
  );
}
