// The worker hands each request to the Go host, and keeps a running program
// going a slice at a time, reading its messages in between.
import "go-runtime";
import { isQuery, type Bytes, type FromWorker, type Reply, type Request, type ToWorker } from "../protocol";
import { engineImports } from "./engine";

/** Defined by playground/internal/worker once it runs. */
declare function telos(request: string, data: Bytes): [string, Bytes];

const nothing = new Uint8Array();
const ticks = new MessageChannel(); // unlike a timer, it is never slowed down
let ticking = false;
let running = false;

function post(message: FromWorker): void {
  postMessage(message, { transfer: "data" in message ? [message.data.buffer] : [] });
}

function crash(error: unknown): void {
  running = false;
  post({ crash: String(error) });
}

async function boot(module: WebAssembly.Module): Promise<void> {
  const go = new Go();
  const imports = { ...go.importObject, engine: engineImports(() => instance.exports) };
  const instance: WebAssembly.Instance = await WebAssembly.instantiate(module, imports);
  go.run(instance).then(() => crash("the host has exited"), crash);
  post({ ready: true });
}

function perform(request: Request, input: Bytes): void {
  try {
    const [text, data] = telos(JSON.stringify(request), input);
    const reply = JSON.parse(text) as Reply;
    if (!isQuery(request.command)) running = reply.state === "running";
    post({ command: request.command, reply, data });
  } catch (error) {
    crash(error);
  }
  if (running && !ticking) {
    ticking = true;
    ticks.port2.postMessage(null);
  }
}

ticks.port1.onmessage = () => {
  ticking = false;
  if (running) perform({ command: "advance" }, nothing);
};

onmessage = ({ data: message }: MessageEvent<ToWorker>) => {
  if ("host" in message) boot(message.host).catch(crash);
  else perform(message.request, message.data ?? nothing);
};
