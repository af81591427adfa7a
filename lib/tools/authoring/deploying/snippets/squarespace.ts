import { isClosed, robotsFrom } from '../../sources/robots-rules.ts';
import { hosted, type Task } from './layers.ts';

/** On every list that Squarespace has published: https://support.squarespace.com/hc/en-us/articles/360022347072 */
const ALWAYS_LISTED = ['GPTBot', 'CCBot', 'Google-Extended', 'Applebot-Extended'];

/** The bots that the switch blocks. Squarespace changes the list, so it serves only for the preview. */
export const SWITCHED_BOTS = [
  ...ALWAYS_LISTED,
  ...`AI2Bot Ai2Bot-Dolma aiHitBot Amazonbot anthropic-ai Bytespider ClaudeBot cohere-ai cohere-training-data-crawler
  DuckAssistBot FacebookBot GoogleOther GoogleOther-Image GoogleOther-Video img2dataset meta-externalagent
  MyCentralAIScraperBot omgili omgilibot Quora-Bot TikTokSpider YouBot`.split(/\s+/),
];

/** Squarespace names these bots even while the switch is off, in one group with `*`. */
export function isSwitchOn(robotsTxt: string): boolean {
  const { file } = robotsFrom(robotsTxt);
  return ALWAYS_LISTED.every((token) => isClosed(file.groupsNaming(token)));
}

function switchTask(robotsTxt: string): Task {
  const action = isSwitchOn(robotsTxt) ? 'tick' : 'untick';
  return {
    file: 'Settings › Crawlers',
    note: `In Squarespace, open Settings › Crawlers, ${action} “Block known artificial intelligence crawlers”, and save. That one switch is all that Squarespace lets you change of what AI bots may fetch.`,
    isSetting: true,
  };
}

export const squarespace = hosted('Squarespace', switchTask, 'your site’s code injection');
