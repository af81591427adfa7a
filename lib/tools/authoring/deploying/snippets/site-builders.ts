import { splitLines } from '#lib/base/text/lines.ts';
import { code, hosted, pasteInto, type Layers, type Task } from './layers.ts';

const CUSTOM_CODE = 'your site’s custom code';

function wixTask(_: string, layers: Layers): Task {
  const open = 'In your Wix dashboard, open SEO & GEO › Tools and settings › Robots.txt Editor.';
  return pasteInto('the Robots.txt Editor', open, 'save', layers);
}

/** Webflow adds a Sitemap line to what is pasted, so the copies of it would grow with each round. */
function webflowTask(text: string, layers: Layers): Task {
  const lines = splitLines(text).filter((line, at, all) => !/^sitemap:/i.test(line) || all.indexOf(line) === at);
  const open = 'In Webflow, open Site settings › SEO › Indexing, and find robots.txt.';
  return pasteInto('Site settings', open, 'save and publish your site', { ...layers, robotsTxt: code(...lines) });
}

export const wix = hosted('Wix', wixTask, CUSTOM_CODE);
export const webflow = hosted('Webflow', webflowTask, CUSTOM_CODE);
