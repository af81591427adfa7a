import { expect, test } from 'vitest';
import { chooseQuotes } from '#lib/trust/shop/quotes.ts';

const quoted = (kind, lines) => chooseQuotes([{ url: 'https://shop.test/legal', kind, lines }]).map(({ text }) => text);

test.each([
  [
    'imprint',
    [
      'Trade name: Luna Mode',
      'Physical address: Flat 1502, Harbour Commercial Building, Block B, Wanchai District, Hong Kong Island, Hong Kong',
    ],
  ],
  ['contact', ['Trade name: Luna Mode']],
  ['terms', ['This website is operated by Luna Mode.']],
  ['terms', ['These terms apply to purchases from Acme Trading Ltd, a company registered in England and Wales.']],
  [
    'terms',
    [
      'We are Acme Trading Limited, a company registered in England. Our registered office is at 1 High Street, London SW1A 1AA.',
    ],
  ],
  ['terms', ['Diese AGB der Muster GmbH (nachfolgend „Verkäufer“) gelten für alle Verträge.']],
  ['returns', ['Items must be shipped back to us, and shipping is at your expense.']],
])('%s: %j is quoted whole', (kind, lines) => {
  expect(quoted(kind, lines)).toEqual([lines.join(' ')]);
});

test.each([
  'This website is operated by us.',
  'Our loyalty scheme is operated by Points Partner.',
  'Company name: *',
  'We will ship back-ordered items at our expense.',
])('%j says neither who sells nor who pays for a return', (line) => {
  expect(quoted('terms', [line])).toEqual([]);
});
