import { X } from 'lucide-react';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { LESSER_KNOWN_BOTS } from '#lib/policy/bots/lesser-known-data.ts';
import { KNOWN_BOTS, type Bot } from '#lib/policy/bots/registry.ts';
import { PURPOSE_LABELS, PURPOSE_MEANINGS } from '#lib/report/labels.ts';
import { sameToken } from '#lib/report/tokens.ts';
import {
  presetOf,
  withAllBots,
  withChoice,
  withExceptions,
  withPaths,
  withPreset,
  type Form,
  type PresetId,
} from '#lib/tools/authoring/drafts/form.ts';
import type { Today } from '#lib/tools/authoring/drafts/today.ts';
import {
  choicesAfter,
  CHOSEN_PURPOSES,
  isNothingChosen,
  NO_CHANGE,
  PRESETS,
  purposeOf,
  type Choice,
  type Choices,
} from '#lib/tools/authoring/generating/intent.ts';
import { botsOfCompany, checkToken, withPurpose } from '#lib/tools/authoring/generating/typed-choices.ts';
import { checkPrivatePath } from '#lib/tools/authoring/generating/typed-path.ts';
import { Button, IconButton, LinkButton } from '../../ui/Button.tsx';
import { Checkbox } from '../../ui/Field.tsx';
import { Segmented } from '../../ui/Segmented.tsx';
import { Message, Text } from '../../ui/Text.tsx';

interface IntentFormProps {
  form: Form;
  /** The site that the form starts from. */
  today: Today;
  /** Where each purpose stands if nothing is chosen for it. That is not as today once a preset has undone our lines. */
  unchosen: Today['purposes'];
  earlier: Choices;
  site?: URL;
  onChange(form: Form): void;
}

const LESSER_KNOWN = LESSER_KNOWN_BOTS.filter(purposeOf).length;
const DECIDED = { allow: 'Allow', block: 'Block' };
const MIXED = { leave: 'As it is', ...DECIDED };

function Problem({ text }: { text: string }): ReactNode {
  if (!text) return null;
  return (
    <p className="problem small" role="alert">
      <Message>{text}</Message>
    </p>
  );
}

interface ExceptionsProps {
  exceptions: Form['exceptions'];
  onChange(exceptions: Form['exceptions']): void;
}

function Exceptions({ exceptions, onChange }: ExceptionsProps): ReactNode {
  const [typed, setTyped] = useState('');
  const [problem, setProblem] = useState('');
  const [offer, setOffer] = useState<{ bots: Bot[]; choice: Choice }>();
  const without = (...tokens: string[]): Form['exceptions'] =>
    exceptions.filter((other) => !tokens.some((token) => sameToken(other.token, token)));
  const put = (tokens: string[], choice: Choice): void =>
    onChange([...without(...tokens), ...tokens.map((token) => ({ token, choice }))]);
  const add = (choice: Choice): void => {
    const bots = botsOfCompany(typed);
    const token = checkToken(typed);
    setOffer(bots.length > 0 ? { bots, choice } : undefined);
    setProblem('problem' in token && bots.length === 0 ? token.problem : '');
    if ('problem' in token) return;
    put([token.value], choice);
    setTyped('');
  };
  const offered = offer?.bots.filter(
    ({ token }) => !exceptions.some((one) => one.token === token && one.choice === offer.choice),
  );
  return (
    <div className="card stack">
      <h3>Exceptions for single bots</h3>
      {exceptions.map(({ token, choice }) => (
        <div key={token} className="row">
          <span className="grow">
            <strong>{token}</strong> is always {choice === 'allow' ? 'allowed' : 'blocked'}
          </span>
          <IconButton label={`Remove the exception for ${token}`} onClick={() => onChange(without(token))}>
            <X />
          </IconButton>
        </div>
      ))}
      <div className="row wrap">
        <input
          className="input grow"
          list="bot-tokens"
          aria-label="Bot"
          placeholder="A bot, such as CCBot"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        {(['allow', 'block'] as const).map((choice) => (
          <Button key={choice} disabled={typed.trim() === ''} onClick={() => add(choice)}>
            Always {choice}
          </Button>
        ))}
      </div>
      <datalist id="bot-tokens">
        {KNOWN_BOTS.filter(({ token }) => 'value' in checkToken(token)).map(({ token, operator }) => (
          <option key={token} value={token} label={operator} />
        ))}
      </datalist>
      {offer && offered?.[0] && (
        <div className="stack tight" role="group" aria-label={`The bots of ${offered[0].operator}`}>
          <p className="small" role="status">
            {offered[0].operator} is a company, and a rule must name a bot. Which do you want to {offer.choice}?
          </p>
          <div className="row wrap">
            {offered.map((bot) => (
              <Button key={bot.token} onClick={() => put([bot.token], offer.choice)}>
                {withPurpose(bot)}
              </Button>
            ))}
            {offered.length > 1 && (
              <Button
                onClick={() =>
                  put(
                    offered.map(({ token }) => token),
                    offer.choice,
                  )
                }
              >
                All {offered.length}
              </Button>
            )}
          </div>
        </div>
      )}
      <Problem text={problem} />
    </div>
  );
}

interface PrivatePathsProps {
  paths: string[];
  /** Missing for a site that is not live yet. */
  site?: URL;
  onChange(paths: string[]): void;
}

function PrivatePaths({ paths, site, onChange }: PrivatePathsProps): ReactNode {
  const [typed, setTyped] = useState('');
  const [problem, setProblem] = useState('');
  const add = (event: SyntheticEvent): void => {
    event.preventDefault();
    // A pasted list arrives on one line, with spaces where its line ends were.
    const checked = typed
      .trim()
      .split(/,?\s+(?=[/*]|https?:|[\w.-]+\.[a-z]+\/)/)
      .map((path) => checkPrivatePath(path, site));
    const fault = checked.find((path) => 'problem' in path)?.problem;
    setProblem(fault ?? '');
    if (fault) return;
    onChange([...new Set([...paths, ...checked.flatMap((path) => ('value' in path ? path.value : []))])]);
    setTyped('');
  };
  return (
    <form className="card stack" onSubmit={add}>
      <div>
        <h3>Private paths</h3>
        <p className="muted small">Closed to every bot, on top of the rules that you have.</p>
      </div>
      {paths.map((path) => (
        <div key={path} className="row">
          <code className="grow">
            <Text>{path}</Text>
          </code>
          <IconButton label={`Open ${path} again`} onClick={() => onChange(paths.filter((other) => other !== path))}>
            <X />
          </IconButton>
        </div>
      ))}
      <div className="row">
        <input
          className="input grow"
          aria-label="Private path"
          aria-invalid={problem !== ''}
          placeholder="A path, such as /account/"
          spellCheck={false}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Button type="submit" disabled={typed.trim() === ''}>
          Close it
        </Button>
      </div>
      <Problem text={problem} />
    </form>
  );
}

export function IntentForm({ form, today, unchosen, earlier, site, onChange }: IntentFormProps): ReactNode {
  const choices = choicesAfter(earlier, form);
  return (
    <>
      <div className="row wrap" role="group" aria-label="Presets">
        {(Object.keys(PRESETS) as PresetId[]).map((id) => (
          <Button key={id} aria-pressed={id === presetOf(form)} onClick={() => onChange(withPreset(form, id))}>
            {PRESETS[id].label}
          </Button>
        ))}
      </div>
      <div className="card stack">
        {CHOSEN_PURPOSES.map((purpose) => (
          <div key={purpose} className="row wrap">
            <div className="purpose-words">
              <strong>{PURPOSE_LABELS[purpose]}</strong>
              <p className="muted small">Bots that {PURPOSE_MEANINGS[purpose]}</p>
              <p className="small">Now: {today.purposes[purpose].words}</p>
            </div>
            <Segmented<Choice | 'leave'>
              label={PURPOSE_LABELS[purpose]}
              options={unchosen[purpose].choice ? DECIDED : MIXED}
              value={form.purposes[purpose] ?? unchosen[purpose].choice ?? 'leave'}
              onChange={(choice) =>
                onChange(withChoice(form, purpose, choice === 'leave' ? undefined : choice, unchosen[purpose]))
              }
            />
          </div>
        ))}
        <Checkbox checked={choices.allBots} onChange={(isOn) => onChange(withAllBots(form, isOn, earlier))}>
          <span>
            Include lesser-known bots
            <span className="muted small"> ({LESSER_KNOWN} more, from a community list)</span>
          </span>
        </Checkbox>
      </div>
      <Exceptions
        exceptions={choices.exceptions}
        onChange={(exceptions) => onChange(withExceptions(form, exceptions, earlier))}
      />
      <PrivatePaths
        paths={choices.privatePaths}
        site={site}
        onChange={(paths) => onChange(withPaths(form, paths, earlier))}
      />
      {!isNothingChosen(earlier) && (
        <p>
          {form.undo ? (
            'Everything that Trust Inspector added earlier is taken out.'
          ) : (
            <LinkButton onClick={() => onChange({ ...NO_CHANGE, undo: true })}>
              Take out everything that Trust Inspector added
            </LinkButton>
          )}
        </p>
      )}
    </>
  );
}
