// Lets tests/browser use the page's worker without the page.
/* global Worker, atob, btoa, performance */
import { download } from "../src/download";

const host = download(() => {});
const worker = new Worker("worker.js");
const messages = [];
let wake = () => {};

worker.onmessage = ({ data }) => {
  messages.push(data);
  wake();
};

async function receive() {
  while (!messages.length) await new Promise((resolve) => (wake = resolve));
  const message = messages.shift();
  if (message.crash) throw new Error(message.crash);
  return message;
}

const ready = host.then((module) => {
  worker.postMessage({ host: module });
  return receive();
});

/** Performs requests in turn, each until the machine stops running. Bytes are in base 64. */
globalThis.drive = async (requests, snapshot) => {
  await ready;
  const began = performance.now();
  const streams = { out: "", err: "", in: "" };
  let last;
  for (const request of requests) {
    worker.postMessage({ request, data: Uint8Array.from(atob(snapshot ?? ""), (c) => c.charCodeAt(0)) });
    do {
      last = await receive();
      for (const piece of last.reply.output ?? []) streams[piece.stream] += atob(piece.bytes);
    } while (last.reply.state === "running");
    if (last.reply.state === "idle" || last.reply.refusal) break;
  }
  return {
    ...last.reply,
    milliseconds: performance.now() - began,
    stdout: btoa(streams.out),
    stderr: btoa(streams.err),
    snapshot: btoa(Array.from(last.data, (byte) => String.fromCharCode(byte)).join("")),
  };
};
