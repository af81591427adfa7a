import type { ReactNode } from 'react';
import { openSettings } from '../../lib/extension/navigation.ts';
import { Page } from '../ui/Page.tsx';
import { Section } from '../ui/Section.tsx';
import { CheckingChoice } from './CheckingChoice.tsx';
import { useSettings } from './useSettings.ts';

const REQUESTS = [
  ['When a page loads', 'The site you are on', 'A request for two public files that hold its rules for bots.'],
  [
    'When a page names a checking service on your list',
    'That service (at first only Trusted Shops)',
    'The page’s address, without anything after a ? or #.',
  ],
  [
    'When you click the toolbar icon',
    'The site, and any host it names for its licence',
    'Requests for its other public policy files.',
  ],
  ['When you ask how old an address is', 'The domain’s registry, found in IANA’s list', 'The site’s name.'],
];

export function Welcome(): ReactNode {
  const [settings, update] = useSettings();
  return (
    <Page
      title="Trust Inspector is installed"
      lead="Pin it to your toolbar, and click it on any site to see who vouches for that site."
    >
      <Section title="What is sent, to whom, and when">
        <div className="rows">
          <table className="table">
            <thead>
              <tr>
                <th>When</th>
                <th>To whom</th>
                <th>What</th>
              </tr>
            </thead>
            <tbody>
              {REQUESTS.map((cells) => (
                <tr key={cells[0]}>
                  {cells.map((cell) => (
                    <td key={cell}>{cell}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        <p className="muted">
          Like any request, these show your IP address. None carries cookies. We have no server and collect nothing, and
          the sites you visit are not written to disk.
        </p>
      </Section>
      {settings && <CheckingChoice value={settings.checking} onChange={(checking) => update({ checking })} />}
      <p className="muted">
        Your choice is saved at once. You can change it in the{' '}
        <button type="button" className="link" onClick={() => void openSettings()}>
          settings
        </button>
        .
      </p>
    </Page>
  );
}
