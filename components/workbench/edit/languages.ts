import { json } from '@codemirror/lang-json';
import { xml } from '@codemirror/lang-xml';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

/** `key: value` lines with `#` comments, as in robots.txt and in headers. */
const fields = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^#.*/)) return 'comment';
    if (stream.sol() && stream.match(/^\s*[\w-]+(?=\s*:)/)) return 'propertyName';
    stream.match(/^[^#]+/);
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: [tags.propertyName, tags.tagName], color: 'var(--accent)' },
  { tag: [tags.bool, tags.number, tags.attributeValue], fontWeight: '600' },
]);

export type Syntax = 'fields' | 'json' | 'xml';

export function languageFor(syntax: Syntax): Extension {
  return [{ fields: () => fields, json, xml }[syntax](), syntaxHighlighting(colours)];
}
