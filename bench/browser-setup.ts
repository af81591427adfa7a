export const SHOP = 'https://lantern-goods.test/';
/** Lets one browser's work end before the other's begins. */
export const QUIET_MS = 300;
