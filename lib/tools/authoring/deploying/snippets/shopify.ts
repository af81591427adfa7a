import { splitLines } from '#lib/base/text/lines.ts';
import { ownersText } from '../../generating/robots/marks.ts';
import { robotsFrom } from '../../sources/robots-rules.ts';
import { code, metaIn, robotsApart, type Recipe, type Task } from './layers.ts';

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
    note: 'In your theme’s code editor, add a template for robots.txt, and make this its content. It holds the rules that your store serves today, and Shopify’s later changes to its defaults will not reach it. If you have a template with Liquid of your own, keep that, and add only our marked lines to it.',
    code: code(...splitLines(robotsTxt).map(asText)),
  };
}

export const shopify: Recipe = {
  label: 'Shopify',
  files: robotsApart(robotsTask, {
    file: 'nothing that Shopify lets you edit',
    note: 'Shopify lets you put no files at /.well-known/ or /llmtag.txt, so leave the other generated files out.',
  }),
  meta: metaIn('layout/theme.liquid'),
  header: null,
  refusal: null,
};
