import { expect, test } from 'vitest';
import { inspectSite } from '../../../support/site.ts';

const linksIn = async (body) => (await inspectSite({ head: '<meta charset="utf-8">', body })).shop.links;
const kindsIn = async (body) => Object.entries(await linksIn(body)).flatMap(([kind, href]) => (href ? kind : []));

test.each([
  ...[
    'Return an order',
    'Return Request',
    'Fourteen Day Returns',
    'Returning an item',
    'How do I get a refund?',
    'Shipping, Returns, Repairs',
    'Faire un retour',
    'Retourner un article',
    'Retour sous 30 jours',
    'Conditions de retour',
    'Satisfait ou remboursé',
    'Vertrag widerrufen',
    'Retourenportal',
  ].map((label) => [label, ['returns']]),
  ...[
    'Terms of trade',
    'Website Terms',
    'Sales conditions',
    'Nos conditions',
    'Termes et conditions',
    'Verkaufsbedingungen',
  ].map((label) => [label, ['terms']]),
  ...[
    'Return to shop',
    'Return home',
    'Retour à l’accueil',
    'Retour en haut',
    'Retour boutique',
    'Retours d’expérience',
    'Returning customer',
    'Return of the Native',
    'Tax returns',
    'Brake return spring',
    'Desk with return $199',
    'Search terms',
    'Membership terms',
    'Glossary of terms',
    'All Conditions Gear',
    'Skin conditions',
    'Conditions de livraison',
  ].map((label) => [label, []]),
])('“%s” names %j', async (label, kinds) => {
  expect(await kindsIn(`<a href="/17">${label}</a>`)).toEqual(kinds);
});

test('the word alone does not make a product a returns page', async () => {
  expect(await kindsIn('<a href="/p/17">The Mummy Returns</a><a href="/dp/18">The King Returns</a>')).toEqual([]);
});

test('a label that says nothing else comes before one that only has the word', async () => {
  const links = await linksIn('<a href="/1">Returns</a><a href="/2">Track my returns online</a>');
  expect(links.returns).toBe('https://site.test/1');
});
