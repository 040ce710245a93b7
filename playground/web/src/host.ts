// The page's end of the worker.
import { download } from "./download";
import { isQuery, type Answer, type Bytes, type FromWorker, type Reply, type Request, type ToWorker } from "./protocol";

/** A worker that takes this many milliseconds to heed Stop is replaced. */
const patience = 5000;

export interface HostEvents {
  progress(fraction: number): void;
  ready(): void;
  answer(answer: Answer): void;
  /** The run is gone, and with it any request that had no answer yet. */
  lost(reason: string): void;
}

function explain(crash: string): string {
  return /call stack|recursion/i.test(crash)
    ? "The program is nested too deeply to compile in a browser; the command line has more room"
    : `The worker failed, perhaps for lack of memory (${crash})`;
}

export class Host {
  private module?: WebAssembly.Module;
  private worker?: Worker;
  /** What waits for the worker to be ready, until it is. */
  private queue?: ToWorker[] = [];
  private watchdog?: number;
  /** Those who wait for the replies to queries, oldest first. */
  private askers: ((reply?: Reply) => void)[] = [];
  /** The requests that have had no reply, oldest first. */
  private unanswered: Request[] = [];
  /** The worker could not be started. The next request tries again. */
  private failed = false;

  constructor(private readonly events: HostEvents) {}

  async load(): Promise<void> {
    this.failed = false;
    try {
      this.module ??= await download(this.events.progress);
      this.spawn(this.module);
    } catch (error) {
      this.fail(`Cannot load the compiler (${String(error)})`);
    }
  }

  /** Sends a query. It gives nothing if the worker is lost. */
  ask(request: Request): Promise<Reply | undefined> {
    if (this.failed) return Promise.resolve(undefined);
    this.send(request);
    return new Promise((done) => this.askers.push(done));
  }

  send(request: Request, data?: Bytes): void {
    if (this.failed) void this.load();
    this.unanswered.push(request);
    if (this.queue) {
      this.queue.push({ request, data });
      return;
    }
    this.worker?.postMessage({ request, data } satisfies ToWorker);
    if (request.command === "stop") {
      this.watchdog ??= window.setTimeout(() => this.replace("Stopped by force"), patience);
    }
  }

  private spawn(module: WebAssembly.Module): void {
    this.worker = new Worker(`worker.js?${BUILD}`);
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.receive(data);
    this.worker.onerror = (event) => this.receive({ crash: event.message || "worker.js did not load" });
    this.worker.postMessage({ host: module } satisfies ToWorker);
  }

  private receive(message: FromWorker): void {
    if ("ready" in message) {
      const waiting = this.queue ?? [];
      this.queue = undefined;
      this.events.ready();
      for (const item of waiting) this.worker?.postMessage(item);
    } else if ("crash" in message) {
      if (this.queue) this.fail(`Cannot start (${message.crash})`);
      else this.recover(explain(message.crash));
    } else {
      if (message.command !== "advance") this.unanswered.shift(); // the worker asks for those itself
      if (message.command === "stop") this.calm();
      if (isQuery(message.command)) this.askers.shift()?.(message.reply);
      else this.events.answer(message);
    }
  }

  /** Replaces a worker that has crashed. If a query did that, a run that was waiting behind it still starts. */
  private recover(reason: string): void {
    const [first] = this.unanswered;
    const start = first && isQuery(first.command) && this.unanswered.filter((request) => request.command === "start").at(-1);
    this.replace(reason);
    if (start) this.send(start);
  }

  private calm(): void {
    clearTimeout(this.watchdog);
    this.watchdog = undefined;
  }

  private discard(reason: string): void {
    this.calm();
    this.worker?.terminate();
    [this.queue, this.unanswered] = [[], []];
    for (const done of this.askers.splice(0)) done();
    this.events.lost(reason);
  }

  private fail(reason: string): void {
    this.failed = true;
    this.discard(`${reason}. Run tries again`);
  }

  private replace(reason: string): void {
    this.discard(reason);
    if (this.module) this.spawn(this.module);
  }
}
