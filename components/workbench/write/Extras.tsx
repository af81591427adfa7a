import { useMemo, type ReactNode } from 'react';
import { listOf } from '#lib/base/text/english.ts';
import { serverChanges } from '#lib/tools/authoring/deploying/deployment.ts';
import {
  extrasAtOdds,
  extrasOn,
  platformOf,
  tickedExtras,
  toggled,
  type Extra,
} from '#lib/tools/authoring/drafts/extras.ts';
import { withSetup } from '#lib/tools/authoring/drafts/work.ts';
import { Button } from '../../ui/Button.tsx';
import { Disclosure } from '../../ui/Disclosure.tsx';
import { Checkbox } from '../../ui/Field.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Text } from '../../ui/Text.tsx';
import type { DeploymentProps } from './Deployment.tsx';

const A_FILE = 'It is one more file to upload and keep up to date.';

const WORDS: Record<Extra, { name: string; adds: string; costs: string }> = {
  'robots-trust.json': { name: 'robots-trust.json', adds: 'States your policy for AI agents.', costs: A_FILE },
  'llmtag.txt': { name: 'llmtag.txt', adds: 'States which uses you allow.', costs: A_FILE },
  tdmrep: { name: 'tdmrep.json', adds: 'Reserves your text and data mining rights under EU law.', costs: A_FILE },
  meta: { name: 'noai tag', adds: 'Objects to training on each page.', costs: 'It takes a change to your pages.' },
  headers: {
    name: 'noai header',
    adds: 'Objects to training for any kind of file.',
    costs: 'It takes a change to your server, and a mistake there can drop your other headers.',
  },
  refusal: {
    name: 'Hard 403',
    adds: 'Refuses the blocked bots that come anyway under their own name.',
    costs: 'It takes code on your server, which some hosts bill for, and must change with each new choice.',
  },
};

/** What can be done beside robots.txt. None of it is ticked until the owner ticks it. */
export function Extras({ live, store: { saved, generated, edit }, plan, now }: DeploymentProps): ReactNode {
  const platform = platformOf(saved, live);
  const ticked = tickedExtras(saved, live);
  const { served } = serverChanges(plan, platform, false);
  const tick = (id: Extra, isOn: boolean): void =>
    edit((work) => withSetup(work, { extras: toggled(work, id, isOn) }, live, now));
  const atOdds = useMemo(() => extrasAtOdds(saved, generated, live, now), [saved, generated, live, now]);
  const offer = (id: Extra, sentence: string): ReactNode => (
    <Notice key={id} tone={id === 'refusal' ? 'none' : 'caution'}>
      <div className="row wrap">
        <p className="grow">
          <Text>{sentence}</Text>
        </p>
        <Button onClick={() => tick(id, true)}>Change the {WORDS[id].name} too</Button>
      </div>
    </Notice>
  );
  return (
    <>
      {atOdds.map((id) => offer(id, `Your live ${WORDS[id].name} says something else than you have chosen.`))}
      {served.length > 0 &&
        !ticked.includes('refusal') &&
        offer('refusal', `If you added a hard 403, it still refuses ${listOf(served, 3)}. The check tests for that.`)}
      <div className="rows">
        <Disclosure
          summary={
            <>
              <strong className="grow">Optional extras</strong>
              <span className="chip">{ticked.length > 0 ? `${ticked.length} ticked` : 'none needed'}</span>
            </>
          }
        >
          <p className="muted">
            A ticked one is written from your choices in step 2. No major AI vendor is known to read the files, the tag
            or the header. They put your wish on record.
          </p>
          {extrasOn(platform).map((id) => (
            <Checkbox key={id} checked={ticked.includes(id)} onChange={(isOn) => tick(id, isOn)}>
              <span className="extra">
                <strong>{WORDS[id].name}</strong>
                <span className="muted small">
                  {WORDS[id].adds} {WORDS[id].costs}
                </span>
              </span>
            </Checkbox>
          ))}
        </Disclosure>
      </div>
    </>
  );
}
