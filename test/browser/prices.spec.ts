import { expectShown, test } from '../support/browser-test.ts';
import { webPage } from '../support/world.ts';

test('a tab counts the prices that its style sheet shows, in a shop whose cart is an icon', async ({
  world,
  tab,
  openPopup,
}) => {
  const style = '<style>.a { display: none } .b { visibility: hidden } .hidden { display: inline }</style>';
  const items = [
    '<span class="a"><s>$90</s></span> $30',
    '<s class="b">$90</s> $30',
    '<s class="hidden">$90</s> $30',
    '<span class="a">$20</span>',
    'Runner 574<br>120,00 €',
  ];
  const list = items.map((item) => `<li>${item}</li>`).join('');
  world.routes['site.test/'] = webPage(style, {}, `<button aria-label="Cart"></button><ul>${list}<li>$5</li></ul>`);
  await tab.goto('https://site.test/');
  await expectShown(await openPopup(), '1 of 5 prices is reduced');
});
