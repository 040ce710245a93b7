/** While a program runs it is looked at this often, in milliseconds, or less if looking is slow. */
const interval = 500;
const runningPerLooking = 20;

/** Decides when to ask for the view, with at most one request under way. */
export class Watcher {
  private askedAt?: number;
  private stale = false;
  private due?: number;
  private gap = interval;

  constructor(private readonly ask: () => void) {}

  changed(running: boolean): void {
    if (!running) {
      this.due = undefined;
      this.stale = true;
    } else if (this.askedAt === undefined) {
      this.due ??= performance.now() + this.gap;
      this.stale = performance.now() >= this.due;
    }
    this.askIfStale();
  }

  saw(): void {
    this.gap = Math.max(interval, runningPerLooking * (performance.now() - (this.askedAt ?? Infinity)));
    this.askedAt = this.due = undefined;
    this.askIfStale();
  }

  reset(): void {
    this.askedAt = undefined;
    this.stale = false;
  }

  private askIfStale(): void {
    if (!this.stale || this.askedAt !== undefined) return;
    this.stale = false;
    this.askedAt = performance.now();
    this.ask();
  }
}
