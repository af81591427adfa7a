import { expect } from './browser-test.ts';

export const SAYS = 'Watchlist Internet has this site on its warning list.';
export const NOTICE = '[popover=manual]';

/** The notice's shadow root is closed, so it is read as a screen reader reads it. */
export async function spoken(tab) {
  const session = await tab.context().newCDPSession(tab);
  const nodes = (await session.send('Accessibility.getFullAXTree')).nodes.filter(({ ignored }) => !ignored);
  return { session, nodes, text: nodes.map(({ role, name }) => `${role?.value} ${name?.value}`).join('\n') };
}
export const heard = (tab) => expect.poll(async () => (await spoken(tab)).text);

export async function focused(tab) {
  const { nodes } = await spoken(tab);
  const node = nodes.findLast(({ properties }) => properties?.some(({ name }) => name === 'focused'));
  return `${node.role.value} ${node.name.value}`;
}

export async function pressInNotice(tab, label, kind = 'button') {
  const { session, nodes } = await spoken(tab);
  const button = nodes.find(({ role, name }) => role?.value === kind && name?.value === label);
  const { model } = await session.send('DOM.getBoxModel', { backendNodeId: button.backendDOMNodeId });
  await tab.mouse.click(model.content[0] + 4, model.content[1] + 4);
}
