import type { Artifacts } from '#lib/inspect/artifacts.ts';
import { splitOffCloudflare } from '#lib/policy/formats/robots-txt/cloudflare.ts';
import { platformOf, tickedExtras } from '../drafts/extras.ts';
import type { PageSource } from '../drafts/page-rules.ts';
import { without, type Work } from '../drafts/work.ts';
import {
  GENERATED_FILES,
  GENERATED_IDS,
  isGeneratedFile,
  type GeneratedFile,
} from '../generating/generated-sources.ts';
import { headerWriter, metaWriter } from '../generating/noai.ts';
import { templateAdvice, templateMark } from '../generating/robots/template.ts';
import type { TextDrafts } from '../sources/draft-sources.ts';
import { liveText, whyUnread } from '../sources/live-text.ts';
import { deploymentSteps, refusedBy, type Deployment, type Step } from './deployment.ts';
import { servedBy } from './platform.ts';
import { PLATFORMS } from './snippets/index.ts';
import type { Task } from './snippets/layers.ts';

const saysNoai = (id: PageSource, text: string): boolean =>
  (id === 'meta' ? metaWriter : headerWriter).tellsEveryBot(text);

/** What deploying the workbench's drafts asks of the site. */
export function deploymentOf({ bases, before }: Work, drafts: TextDrafts, live: Artifacts): Deployment {
  const had = (id: PageSource): boolean => saysNoai(id, bases?.[id]?.text ?? liveText(id, live));
  const has = (id: PageSource): boolean | undefined => (id in drafts ? saysNoai(id, drafts[id] ?? '') : undefined);
  const robotsTxt = drafts['robots.txt'];
  const isBlind = robotsTxt === undefined && whyUnread('robots.txt', live) !== undefined;
  const isServed = (id: GeneratedFile): boolean =>
    id !== 'robots.txt' && (drafts[id] ?? liveText(id, live)).trim() !== '';
  const others = GENERATED_IDS.filter(isGeneratedFile).filter(isServed);
  const liveRobots = liveText('robots.txt', live);
  return {
    files: others.some((id) => id in drafts) ? others.map((id) => GENERATED_FILES[id]) : [],
    deleted: GENERATED_IDS.filter(isGeneratedFile)
      .filter((id) => id !== 'robots.txt' && drafts[id]?.trim() === '')
      .map((id) => GENERATED_FILES[id]),
    robotsTxt: robotsTxt === undefined ? null : splitOffCloudflare(robotsTxt).own,
    served: servedBy(live),
    earlier: { refused: before?.refused ?? refusedBy(liveRobots), meta: had('meta'), header: had('headers') },
    next: {
      refused: isBlind ? undefined : refusedBy(robotsTxt ?? liveRobots),
      meta: has('meta'),
      header: has('headers'),
    },
  };
}

const isTemplate = ({ edits }: Work): boolean => templateMark(edits['robots.txt'] ?? '') !== undefined;

/** The drafts that can go on the site as they are. A template cannot, nor our forecast of what Squarespace will write. */
export function uploadsOf(work: Work, drafts: TextDrafts, live: Artifacts): TextDrafts {
  return isTemplate(work) || platformOf(work, live) === 'squarespace' ? without(drafts, ['robots.txt']) : drafts;
}

function robotsTasks(work: Work, plan: Deployment, live: Artifacts, lines?: string): Task[] {
  if (plan.robotsTxt === null) return [];
  if (!isTemplate(work)) return PLATFORMS[platformOf(work, live)].files({ ...plan, files: ['robots.txt'], tokens: [] });
  const advice = lines === undefined ? 'Save it in your project, and build the site.' : templateAdvice(lines);
  return [
    { file: 'your template', note: `Your robots.txt is a template, so do not upload it. ${advice}`, code: lines },
  ];
}

/** The step for robots.txt comes first and stands alone. `templateLines` are those to add, if robots.txt is a template. */
export function stepsFor(work: Work, plan: Deployment, live: Artifacts, templateLines?: string): Step[] {
  const refuses = tickedExtras(work, live).includes('refusal');
  const next = { ...plan.next, refused: refuses ? plan.next.refused : undefined };
  return [
    ...robotsTasks(work, plan, live, templateLines).map((task): Step => ({ layer: 'robots.txt', ...task })),
    ...deploymentSteps(platformOf(work, live), { ...plan, robotsTxt: null, next }),
  ];
}
