/** Short against the 30 s for which an idle worker lives, so that nothing which waits is lost with it. */
const LONGEST_WAIT_MS = 1500;

/** On a small machine, what the worker does while a page loads is taken from that page. So it waits. */
export class PageLoad {
  private url?: string;
  private waiting: (() => void)[] = [];
  private timer?: ReturnType<typeof setTimeout>;

  start(url: string): void {
    this.end();
    this.url = url;
    this.timer = setTimeout(() => this.end(), LONGEST_WAIT_MS);
  }

  /** Runs the task at once, unless this very address is loading. */
  after(url: string, task: () => void): void {
    if (this.url === url) return void this.waiting.push(task);
    this.end();
    task();
  }

  /** Also for whoever cannot wait, such as the popup. */
  end(): void {
    clearTimeout(this.timer);
    this.url = undefined;
    for (const task of this.waiting.splice(0)) task();
  }
}
