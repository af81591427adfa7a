import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import type { TextDrafts } from '../../../lib/authoring/draft-sources.ts';
import { liveText } from '../../../lib/authoring/drafts.ts';
import { GENERATED_FILES, generate, type Generated, type GeneratedId } from '../../../lib/authoring/generate.ts';
import { PRESETS, checkPrivatePath, type Intent } from '../../../lib/authoring/intent.ts';
import { PLATFORMS, PLATFORM_IDS, deploymentSteps, type Platform } from '../../../lib/authoring/snippets/index.ts';
import type { WorkbenchSite } from '../../../lib/extension/workbench-site.ts';
import { isAbsent, isPublished } from '../../../lib/formats/file.ts';
import { splitLines } from '../../../lib/text/decode.ts';
import { visible } from '../../../lib/text/visible.ts';
import { Disclosure } from '../../ui/Disclosure.tsx';
import { CopyButton, SaveButton } from '../../ui/FileButtons.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Section } from '../../ui/Section.tsx';
import { Message } from '../../ui/Text.tsx';
import type { DraftStore } from '../useDrafts.ts';
import { IntentForm, type Form } from './IntentForm.tsx';

export const INITIAL_FORM: Form = { purposes: PRESETS['no-training'].purposes, exceptions: [], privatePaths: '' };

const TITLES: Record<GeneratedId, string> = {
  ...GENERATED_FILES,
  meta: 'Meta tag, for <head>',
  headers: 'Response header',
};
const IDS = Object.keys(TITLES) as GeneratedId[];
const OPEN = {};

function readForm(form: Form): { intent: Intent; pathProblem: string | undefined } {
  const paths = splitLines(form.privatePaths)
    .filter((line) => line.trim() !== '')
    .map(checkPrivatePath);
  const privatePaths = [...new Set(paths.flatMap((path) => ('value' in path ? path.value : [])))];
  return { intent: { ...form, privatePaths }, pathProblem: paths.find((path) => 'problem' in path)?.problem };
}

function Code({ label, text, fileName }: { label: string; text: string; fileName?: string }): ReactNode {
  return (
    <>
      <pre className="generated" tabIndex={0} role="group" aria-label={label}>
        {splitLines(text).map(visible).join('\n')}
      </pre>
      <div className="row">
        <CopyButton content={() => text}>Copy</CopyButton>
        {fileName && (
          <SaveButton name={fileName} content={() => text}>
            {`Download ${fileName}`}
          </SaveButton>
        )}
      </div>
    </>
  );
}

function Files({ sources, existing }: { sources: Generated['sources']; existing: TextDrafts }): ReactNode {
  return (
    <div className="rows">
      {IDS.map((id) => {
        const state =
          sources[id] === ''
            ? existing[id]
              ? 'remove it'
              : 'not needed'
            : sources[id] === existing[id]
              ? 'unchanged'
              : existing[id]
                ? 'changed'
                : 'new';
        const summary = (
          <>
            <strong className="grow">{TITLES[id]}</strong>
            <span className="chip">{state}</span>
          </>
        );
        return (
          <Disclosure key={id} summary={summary} openFor={id === 'robots.txt' ? OPEN : null}>
            {sources[id] === '' ? (
              <p className="muted">It has nothing to say for these choices. The notes above say why.</p>
            ) : (
              <Code
                label={`Generated ${TITLES[id]}`}
                text={sources[id]}
                fileName={id in GENERATED_FILES ? TITLES[id].split('/').at(-1) : undefined}
              />
            )}
          </Disclosure>
        );
      })}
    </div>
  );
}

function Deployment({ intent, generated }: { intent: Intent; generated: Generated }): ReactNode {
  const [platform, setPlatform] = useState<Platform>('nginx');
  const picker = (
    <select
      className="input"
      aria-label="Platform"
      value={platform}
      onChange={(event) => setPlatform(event.target.value as Platform)}
    >
      {PLATFORM_IDS.map((id) => (
        <option key={id} value={id}>
          {PLATFORMS[id].label}
        </option>
      ))}
    </select>
  );
  return (
    <Section title="Deploy it" aside={picker}>
      {deploymentSteps(platform, intent, generated).map(({ layer, file, note, code }) => (
        <div key={layer} className="card stack">
          <h3>
            {layer} <span className="muted">in {file}</span>
          </h3>
          {note && (
            <p className="muted">
              <Message>{note}</Message>
            </p>
          )}
          {code && <Code label={`Snippet for ${layer}`} text={code} />}
        </div>
      ))}
    </Section>
  );
}

interface WriteViewProps {
  site: WorkbenchSite;
  store: DraftStore;
  form: Form;
  onForm(form: Form): void;
  onPreview(): void;
}

export function WriteView({
  site: { artifacts, isLive },
  store: { drafts, setDrafts },
  form,
  onForm,
  onPreview,
}: WriteViewProps): ReactNode {
  const settled = useDeferredValue(form);
  const { intent, pathProblem } = useMemo(() => readForm(settled), [settled]);
  const live = useMemo<TextDrafts>(
    () => Object.fromEntries(IDS.map((id) => [id, liveText(id, artifacts)])),
    [artifacts],
  );
  const domain = isLive ? new URL(artifacts.page.url).hostname : undefined;
  const generated = useMemo(() => generate(intent, { ...live, ...drafts }, domain), [intent, live, drafts, domain]);
  const robots = artifacts.files['robots.txt'];
  const isBlind = drafts['robots.txt'] === undefined && !isAbsent(robots) && (!isPublished(robots) || robots.truncated);

  const preview = (): void => {
    setDrafts(
      Object.fromEntries(IDS.map((id) => [id, generated.sources[id] === live[id] ? undefined : generated.sources[id]])),
    );
    onPreview();
  };
  const previewButton = (
    <button type="button" className="button primary" onClick={preview}>
      Preview as a draft
    </button>
  );
  return (
    <div className="two-columns narrow-first">
      <IntentForm form={form} pathProblem={pathProblem} onChange={onForm} />
      <div className="stack">
        <Section title="Your files" aside={previewButton}>
          {isBlind && (
            <Notice tone="caution">
              The live robots.txt could not be read in full, so this one lacks your own rules. Load your file in Preview
              first.
            </Notice>
          )}
          {drafts['robots.txt'] !== undefined && (
            <Notice>Merged into your draft of robots.txt, not into the live one.</Notice>
          )}
          {generated.notes.map((note) => (
            <Notice key={note}>
              <Message>{note}</Message>
            </Notice>
          ))}
          <Files sources={generated.sources} existing={live} />
        </Section>
        <Deployment intent={intent} generated={generated} />
      </div>
    </div>
  );
}
