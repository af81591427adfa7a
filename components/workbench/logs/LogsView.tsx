import { Upload } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { sumOf } from '../../../lib/base/collections.ts';
import { listOf } from '../../../lib/base/text/english.ts';
import { isIncognitoWindow } from '../../../lib/extension/permissions.ts';
import { servicesFor } from '../../../lib/extension/services.ts';
import type { WorkbenchSite } from '../../../lib/extension/workbench-site.ts';
import { downloadAddressList } from '../../../lib/tools/logs/addresses/download.ts';
import { addressListsOf } from '../../../lib/tools/logs/addresses/sources.ts';
import { LOG_FORMATS } from '../../../lib/tools/logs/formats/index.ts';
import type { LogReport } from '../../../lib/tools/logs/log-report.ts';
import { Notice } from '../../ui/Notice.tsx';
import { Message, Text } from '../../ui/Text.tsx';
import { LogResults } from './LogResults.tsx';
import { useLogs, type LogChoices } from './useLogs.ts';

interface LogsViewProps {
  site: WorkbenchSite;
  /** The draft of robots.txt, if there is one. */
  draft: string | undefined;
  choices: LogChoices;
  onChange(change: Partial<LogChoices>): void;
}

/** The whole page takes a drop, since a file that misses would replace the workbench in its tab. */
function useDroppedFiles(onChange: LogsViewProps['onChange']): void {
  useEffect(() => {
    const accept = (event: DragEvent): void => {
      event.preventDefault();
      const files = [...(event.dataTransfer?.files ?? [])];
      if (event.type === 'drop' && files.length > 0) onChange({ files });
    };
    const types = ['dragover', 'drop'] as const;
    for (const type of types) addEventListener(type, accept);
    return () => types.forEach((type) => removeEventListener(type, accept));
  }, [onChange]);
}

function AddressLists({
  report,
  choices,
  onChange,
}: Pick<LogsViewProps, 'choices' | 'onChange'> & { report: LogReport }): ReactNode {
  const [isDownloading, setIsDownloading] = useState(false);
  const wanted = report.bots.filter(
    ({ addressList: { state } }) => state === 'not-downloaded' || state === 'unavailable',
  );
  if (wanted.length === 0) return null;
  const hosts = new Set(wanted.flatMap(({ token }) => addressListsOf(token)).map((url) => new URL(url).host));
  const download = async (): Promise<void> => {
    setIsDownloading(true);
    const services = servicesFor(isIncognitoWindow());
    const fetched = await Promise.all(
      wanted.map(async ({ token }) => [token, await downloadAddressList(token, services)] as const),
    );
    setIsDownloading(false);
    onChange({ lists: new Map([...choices.lists, ...fetched]) });
  };
  return (
    <div className="card row wrap">
      <p className="grow">
        Anyone can send a bot’s name. To see who was real, download the address lists from{' '}
        {listOf([...hosts], Infinity)}. Nothing from your log is sent.
      </p>
      <button type="button" className="button primary" disabled={isDownloading} onClick={() => void download()}>
        {isDownloading ? 'Downloading…' : 'Check the addresses'}
      </button>
    </div>
  );
}

export function LogsView({ site, draft, choices, onChange }: LogsViewProps): ReactNode {
  const { files, since } = choices;
  const { hasRules, news } = useLogs(site, draft, choices);
  useDroppedFiles(onChange);
  const choose = (input: HTMLInputElement): void => {
    if (input.files?.length) onChange({ files: [...input.files] });
    input.value = '';
  };
  return (
    <>
      <div className="card stack drop-zone">
        <h2>Did the bots obey?</h2>
        <p className="muted">
          Drop access logs here, from{' '}
          {listOf(
            LOG_FORMATS.map(({ name }) => name),
            Infinity,
          )}
          . They can be in gzip, and they never leave this computer.
        </p>
        <div className="row wrap">
          <label className="button file-button">
            <Upload />
            Choose log files
            <input type="file" multiple className="visually-hidden" onChange={({ target }) => choose(target)} />
          </label>
          <span className="grow">
            <Text>{listOf(files.map(({ name }) => name))}</Text>
          </span>
          <label className="row wrap">
            Rules in force since
            <input
              type="date"
              className="input short"
              value={since}
              onChange={({ target }) => onChange({ since: target.value })}
            />
          </label>
        </div>
      </div>
      {!hasRules && (
        <Notice>
          Load your site above, so that there is a robots.txt to judge by. A draft of that file works too.
        </Notice>
      )}
      {news?.kind === 'progress' && (
        <div className="row wrap">
          <progress aria-label="Reading the logs" max={sumOf(files, ({ size }) => size) || 1} value={news.bytes} />
          <button type="button" className="button" onClick={() => onChange({ files: [] })}>
            Cancel
          </button>
        </div>
      )}
      {news?.kind === 'failed' && (
        <Notice tone="caution">
          <Message>{news.message}</Message>
        </Notice>
      )}
      {news?.kind === 'report' && (
        <LogResults report={news.report}>
          <AddressLists report={news.report} choices={choices} onChange={onChange} />
        </LogResults>
      )}
    </>
  );
}
