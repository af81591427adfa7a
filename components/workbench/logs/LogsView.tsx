import { Upload, X } from 'lucide-react';
import { useEffect, useState, type ReactNode, type SyntheticEvent } from 'react';
import { sumOf } from '#lib/base/collections.ts';
import { count, listOf } from '#lib/base/text/english.ts';
import { quote } from '#lib/base/text/visible.ts';
import { isIncognitoWindow } from '#lib/extension/permissions.ts';
import { servicesFor } from '#lib/extension/services.ts';
import { CDN_NAMES, cdnNamed, CDNS } from '#lib/tools/logs/addresses/cdns.ts';
import { readProxies } from '#lib/tools/logs/addresses/client.ts';
import { downloadAddressList, downloadCdnList, type ListOutcome } from '#lib/tools/logs/addresses/download.ts';
import { addressListsOf } from '#lib/tools/logs/addresses/sources.ts';
import { layoutFromFormat } from '#lib/tools/logs/layouts/format-string.ts';
import type { LogReport } from '#lib/tools/logs/log-report.ts';
import { Button, ChooseFilesButton, IconButton, LinkButton } from '../../ui/Button.tsx';
import { Disclosure } from '../../ui/Disclosure.tsx';
import { Field } from '../../ui/Field.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Message, Text } from '../../ui/Text.tsx';
import type { DraftProps } from '../useDrafts.ts';
import { BlockButton, BlockedInDraft } from './BlockBots.tsx';
import { LogResults } from './LogResults.tsx';
import type { LogJob } from './logs.worker.ts';
import type { Logs } from './useLogs.ts';

/** The whole page takes a drop, since a file that misses would replace the workbench in its tab. */
function useDroppedFiles(add: Logs['add']): void {
  useEffect(() => {
    const accept = (event: DragEvent): void => {
      event.preventDefault();
      const files = [...(event.dataTransfer?.files ?? [])];
      if (event.type === 'drop' && files.length > 0) void add(files);
    };
    const types = ['dragover', 'drop'] as const;
    for (const type of types) addEventListener(type, accept);
    return () => types.forEach((type) => removeEventListener(type, accept));
  }, [add]);
}

function FileList({ files, onRemove }: { files: readonly File[]; onRemove: Logs['remove'] }): ReactNode {
  if (files.length === 0) return null;
  return (
    <>
      <div className="row wrap log-files" role="group" aria-label="The files that are read">
        {files.map((file, index) => (
          <span key={index} className="row log-file">
            <Text>{file.name}</Text>
            <IconButton label={`Remove ${file.name}`} onClick={() => onRemove([file])}>
              <X />
            </IconButton>
          </span>
        ))}
      </div>
      {files.length > 1 && (
        <p>
          <LinkButton onClick={() => onRemove(files)}>Remove all {count(files.length, 'file')}</LinkButton>
        </p>
      )}
    </>
  );
}

/** `names` are bots' tokens and CDNs' names. */
async function downloadLists(names: readonly string[]): Promise<LogJob['lists']> {
  const services = servicesFor(isIncognitoWindow());
  const entryFor = async (name: string): Promise<[string, ListOutcome | undefined]> => {
    const cdn = cdnNamed(name);
    return [name, await (cdn ? downloadCdnList(cdn, services) : downloadAddressList(name, services))];
  };
  return new Map(await Promise.all(names.map(entryFor)));
}

/** A long log takes a while, so it is read again on a press and not on each key. */
function ServerChoices({ logs: { choices, choose, addLists } }: { logs: Logs }): ReactNode {
  const [format, setFormat] = useState(choices.logFormat);
  const [typed, setTyped] = useState(choices.proxies.typed);
  const [problems, setProblems] = useState<{ format?: string; proxies?: string }>({});
  const apply = async (event: SyntheticEvent): Promise<void> => {
    event.preventDefault();
    const [layout, proxies] = [format.trim() === '' ? undefined : layoutFromFormat(format), readProxies(typed)];
    const formatProblem = layout && 'problem' in layout ? layout.problem : undefined;
    setProblems({
      format: formatProblem,
      proxies:
        'odd' in proxies
          ? `${quote(proxies.odd)} is no address, no range such as 10.0.0.0/8, and no CDN that we know.`
          : undefined,
    });
    if (formatProblem || 'odd' in proxies) return;
    const cdns = proxies.ranges.filter(cdnNamed);
    if (cdns.length > 0) addLists(await downloadLists(cdns));
    choose({ logFormat: format.trim(), proxies: { typed, ...proxies } });
  };
  return (
    <form className="stack" onSubmit={(event) => void apply(event)}>
      <Field
        label="Trusted proxies"
        value={typed}
        onChange={setTyped}
        placeholder="cloudflare, private, 203.0.113.0/24"
        hint="For requests from these ranges, the client is taken from X-Forwarded-For. Write “private” for a proxy in your own network. For “cloudflare”, “fastly” or “cloudfront” we download the ranges."
        problem={problems.proxies}
      />
      <Field
        label="Log format"
        value={format}
        onChange={setFormat}
        rows={2}
        hint="If we misread the log, paste nginx’s log_format or Apache’s LogFormat."
        problem={problems.format}
      />
      <div>
        <Button type="submit">Read with these</Button>
      </div>
    </form>
  );
}

function DropZone({ logs }: { logs: Logs }): ReactNode {
  const { files, choices } = logs;
  const isInUse = choices.logFormat !== '' || choices.proxies.ranges.length > 0;
  return (
    <div className="card stack drop-zone">
      <h2>Did the bots obey?</h2>
      <p className="muted">
        Drop access logs here, as your server or CDN wrote them. They can be in gzip, tar or zip, and they never leave
        this computer. A second drop adds to the first.
      </p>
      <div className="row wrap">
        <ChooseFilesButton multiple onChoose={(chosen) => void logs.add(chosen)}>
          <Upload />
          Choose log files
        </ChooseFilesButton>
        <span className="grow" />
        <label className="row wrap">
          Rules in force since
          <input
            type="date"
            className="input short"
            value={choices.since}
            onChange={({ target }) => logs.choose({ since: target.value })}
          />
        </label>
      </div>
      <FileList files={files} onRemove={logs.remove} />
      <Disclosure summary={`Trusted proxies and log format${isInUse ? ' (in use)' : ''}`}>
        <ServerChoices key={choices.logFormat + choices.proxies.typed} logs={logs} />
      </Disclosure>
    </div>
  );
}

function AddressLists({ report, onLists }: { report: LogReport; onLists: Logs['addLists'] }): ReactNode {
  const [isDownloading, setIsDownloading] = useState(false);
  const wanted = report.bots.filter(
    ({ addressList: { state } }) => state === 'not-downloaded' || state === 'unavailable',
  );
  if (wanted.length === 0) return null;
  const urls = [
    ...wanted.flatMap(({ token }) => addressListsOf(token)),
    ...CDN_NAMES.flatMap((name) => CDNS[name].urls),
  ];
  const hosts = new Set(urls.map((url) => new URL(url).host));
  const download = async (): Promise<void> => {
    setIsDownloading(true);
    const lists = await downloadLists([...wanted.map(({ token }) => token), ...CDN_NAMES]);
    setIsDownloading(false);
    onLists(lists);
  };
  return (
    <div className="card row wrap">
      <p className="grow">
        Anyone can send a bot’s name. To see who was real, download the operators’ and CDNs’ address lists from{' '}
        {listOf([...hosts], Infinity)}. Nothing from your log is sent.
      </p>
      <Button isPrimary disabled={isDownloading} onClick={() => void download()}>
        {isDownloading ? 'Downloading…' : 'Check the addresses'}
      </Button>
    </div>
  );
}

interface LogsViewProps extends DraftProps {
  logs: Logs;
  onWrite(): void;
}

function Outcome({ logs, live, store, onWrite }: LogsViewProps): ReactNode {
  const { news, files, cancel, retry, addLists, choose } = logs;
  switch (news?.kind) {
    case undefined:
      return null;
    case 'progress':
      return (
        <div className="row wrap">
          <progress aria-label="Reading the logs" max={sumOf(files, ({ size }) => size) || 1} value={news.bytes} />
          <Button onClick={cancel}>Cancel</Button>
        </div>
      );
    case 'cancelled':
      return (
        <Notice>
          You stopped the reading. <LinkButton onClick={retry}>Read again</LinkButton>
        </Notice>
      );
    case 'failed':
      return news.problems.map((problem) => (
        <Notice key={problem} tone="caution">
          <Message>{problem}</Message>
        </Notice>
      ));
    case 'other-site':
      return (
        <Notice tone="caution">
          <Message>{news.message}</Message>{' '}
          <LinkButton onClick={() => choose({ acceptedHost: news.host })}>Judge it by these rules anyway</LinkButton>
        </Notice>
      );
    case 'report':
      return (
        <LogResults
          report={news.report}
          blockButtonFor={(name) => <BlockButton name={name} live={live} store={store} />}
        >
          <BlockedInDraft store={store} onWrite={onWrite} />
          <AddressLists report={news.report} onLists={addLists} />
        </LogResults>
      );
  }
}

export function LogsView(props: LogsViewProps): ReactNode {
  const { logs } = props;
  const { hasRules, unreadable, elsewhere } = logs;
  useDroppedFiles(logs.add);
  return (
    <>
      <DropZone logs={logs} />
      {unreadable.length > 0 && (
        <Notice tone="caution">
          <Message>{`${listOf(unreadable.map((name) => quote(name)))} could not be read. If it is a folder, drop the files that are in it.`}</Message>
        </Notice>
      )}
      {!hasRules && (
        <Notice>
          Load your site above, so that there is a robots.txt to judge by. A draft of that file works too.
        </Notice>
      )}
      {hasRules && elsewhere && (
        <Notice>
          You gave <Text>{listOf(elsewhere.files.map(({ name }) => name))}</Text>{' '}
          {elsewhere.origin ? `for ${elsewhere.origin}` : 'before you loaded this site'}.{' '}
          <LinkButton onClick={elsewhere.bringHere}>Judge by this site’s rules</LinkButton>
        </Notice>
      )}
      <Outcome {...props} />
    </>
  );
}
