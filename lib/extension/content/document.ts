export const navigationEntry = (): PerformanceNavigationTiming | undefined =>
  performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined;

/** No trstd tag can be still to come: the page is parsed, the head has ended, or the tag is there. */
export const isHeadKnown = (): boolean =>
  document.readyState !== 'loading' ||
  Boolean(document.body ?? document.head?.querySelector('link[rel~="trstd-protocol" i]'));
