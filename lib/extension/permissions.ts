import { browser } from 'wxt/browser';

export const ALL_SITES = ['http://*/*', 'https://*/*'];

export function hasFullAccess(): Promise<boolean> {
  return browser.permissions.contains({ origins: ALL_SITES });
}

/** Must be called straight from a click. */
export function askForAccess(): Promise<boolean> {
  return browser.permissions.request({ origins: ALL_SITES });
}

/** Whether this page of ours is in a private window. */
export const isIncognitoWindow = (): boolean => browser.extension.inIncognitoContext;
