import { lineEndOf, linesWithEnds } from '#lib/base/text/lines.ts';
import { readHtml } from '#lib/gather/page/html.ts';
import { headerDirectives, metaDirectives, type Directive } from '#lib/policy/formats/page-rules/directives.ts';
import { BLANK_URL } from '../sources/blank-site.ts';
import { siteWideTraining, type Writer } from './intent.ts';

export const NOAI = 'noai, noimageai';

/** One channel's way of writing robots rules. */
interface Channel {
  /** Matches one tag or header as what stands before its rules, the rules, and what stands after them. */
  pattern: RegExp;
  line: string;
  tellsEveryBot(text: string): boolean;
}

/** Whole words in a list of rules only, so that `/noai-license.xml` and `noai.example` stay. */
function withoutNoai(rules: string): string {
  const pieces = rules.split(/[,;]/);
  const kept: string[] = [];
  let prefix = '';
  for (const piece of pieces) {
    const rest = piece.replace(/(?<=^|[\s:])no(image)?ai(?=$|\s)/gi, '').trim();
    // A bot's name in front of noai also covers the rules that follow.
    if (rest.endsWith(':')) prefix = `${rest} `;
    else if (rest !== '') {
      kept.push((rest.includes(':') && !/^(max-|unavailable_|ai-)/i.test(rest) ? '' : prefix) + rest);
      prefix = '';
    }
  }
  return kept.join(', ');
}

/** The page's other tags, headers and rules stay. noai can only object, so allowing training takes it out. */
function noaiWriter({ pattern, line, tellsEveryBot }: Channel): Writer & Pick<Channel, 'tellsEveryBot'> {
  return {
    tellsEveryBot,
    // A tag has no place for a mark, so it is ours if it is the very line that the earlier choices gave.
    ownText: (text, { earlier }) =>
      siteWideTraining(earlier, false) === 'block'
        ? linesWithEnds(text)
            .filter((one) => one.trim() !== line)
            .join('')
        : text,
    write(text, choices, { today }) {
      if (choices.purposes.training === 'allow')
        return text.replace(pattern, (whole, before: string, rules: string, after: string) => {
          if (!/(^|[\s:,;])no(image)?ai($|[\s,;])/i.test(rules)) return whole;
          const rest = withoutNoai(rules);
          return rest === '' ? '' : before + rest + after;
        });
      if (siteWideTraining(choices, false) !== 'block' || tellsEveryBot(text)) return text;
      if (tellsEveryBot(today)) return today;
      const ending = lineEndOf(text);
      return text + (/(^|[\r\n])$/.test(text) ? '' : ending) + line + ending;
    },
  };
}

const saysNoai = ({ agent, name }: Directive): boolean => agent === null && name === 'noai';

export const metaWriter = noaiWriter({
  pattern:
    /(<meta\s(?![^<>]*(?:name\s*=\s*["']?(?:description|keywords|title)|property\s*=))[^<>]*?content\s*=\s*["'])([^"'<>]*)(["'][^<>]*>(?:\r?\n)?)/gi,
  line: `<meta name="robots" content="${NOAI}">`,
  tellsEveryBot: (text) => readHtml(text, BLANK_URL).tags.metas.flatMap(metaDirectives).some(saysNoai),
});

const HEADER = /^([ \t]*x-robots-tag:[ \t]*)(.*)(\r?\n|$)/gim;

export const headerWriter = noaiWriter({
  pattern: HEADER,
  line: `X-Robots-Tag: ${NOAI}`,
  tellsEveryBot: (text) =>
    [...text.matchAll(HEADER)].some(([, , rules = '']) => headerDirectives(rules).some(saysNoai)),
});
