import { splitLines } from '#lib/base/text/lines.ts';
import { ownersText } from '../../generating/robots/owners-text.ts';
import { robotsFrom } from '../../sources/robots-rules.ts';
import { code, hosted, type Task } from './layers.ts';

const file = 'templates/robots.txt.liquid';

/** Every tag opens with a brace. A `raw` block would not do, because the text could end it. */
const asText = (text: string): string => text.replaceAll('{', "{{ '{' }}");

/**
 * The template is the merged file as text. Liquid's `robots.default_groups` is reported to hold other rules than a
 * store serves by default, so a template that used it would open and close paths unasked.
 */
function robotsTask(robotsTxt: string): Task {
  if (robotsFrom(ownersText(robotsTxt)).file.syntax.groups.length === 0)
    return {
      file,
      note: 'A template replaces all of Shopify’s own rules, so it must start from those that your store serves. Start from your store’s live robots.txt, as the workbench does once you load the store, and you get the template here.',
      advisesLiveRobots: true,
    };
  return {
    file,
    note: 'In Shopify, open Online Store › Themes › … › Edit code, and add the template robots.txt.liquid. Replace all its text with this, and save. If you have one with Liquid of your own, add only our marked lines to it. Shopify’s later changes to its default rules will not reach it.',
    code: code(...splitLines(robotsTxt).map(asText)),
  };
}

export const shopify = hosted('Shopify', robotsTask, 'layout/theme.liquid');
