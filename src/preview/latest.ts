/** How long a job that is out of date may run on. */
const GRACE_MS = 1000;

/**
 * Runs one job at a time, and of those that wait only the newest. A running job gets a moment to
 * finish, because aborting at every step of a drag would show nothing until the drag ends.
 */
export class Latest {
  #running: AbortController | undefined;
  #waiting: ((signal: AbortSignal) => Promise<void>) | undefined;
  #draining: Promise<void> | undefined;
  #deadline: NodeJS.Timeout | undefined;

  constructor(private readonly report: (error: unknown) => void) {}

  /** Whether a newer job waits for the running one. */
  get behind(): boolean {
    return this.#waiting !== undefined;
  }

  run(job: (signal: AbortSignal) => Promise<void>): void {
    this.#waiting = job;
    if (this.#running) this.#deadline ??= setTimeout(() => this.#running?.abort(), GRACE_MS);
    else this.#draining = this.#drain();
  }

  /** Resolves when no job runs or waits. */
  async idle(): Promise<void> {
    await this.#draining;
  }

  stop(): void {
    this.#waiting = undefined;
    clearTimeout(this.#deadline);
    this.#running?.abort();
  }

  async #drain(): Promise<void> {
    for (let job; (job = this.#waiting);) {
      this.#waiting = undefined;
      const { signal } = (this.#running = new AbortController());
      await job(signal).catch((error) => signal.aborted || this.report(error));
      clearTimeout(this.#deadline);
      this.#deadline = this.#running = undefined;
    }
  }
}
