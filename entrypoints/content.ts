import { defineContentScript } from 'wxt/utils/define-content-script';
import { watchHead } from '../lib/extension/content/watch-head.ts';

export default defineContentScript({
  matches: ['http://*/*', 'https://*/*'],
  // WXT would otherwise announce the script to the page.
  noScriptStartedPostMessage: true,
  main: watchHead,
});
