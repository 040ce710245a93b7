// The playground: this file joins the editor, the controls and the pictures to the worker.
import { InputLine, Log } from "./console";
import { Controls, type Situation } from "./controls";
import { byID, make } from "./dom";
import { isLanguage, type Draft } from "./drafts";
import { Editor } from "./editor";
import { decodeText, encodeText } from "./encoding";
import { Gallery } from "./gallery";
import { Host } from "./host";
import { readLink, writeLink } from "./link";
import { Pictures } from "./pictures/pictures";
import type { Answer, Bytes, Language, Limits, Program, Reply, View } from "./protocol";
import { startTheme } from "./theme";
import { Watcher } from "./watcher";

const limits: Limits = { memory: 256 << 20, output: 2 << 20 };
const extensions: Record<Language, string> = { lisp: "lisp", telos: "tel", idea: "idea" };
const idle: Situation["reply"] = { state: "idle", canBack: false, stepping: false, step: 0, fuel: 0 };
/** Milliseconds without typing before the source is checked. */
const checkDelay = 500;

let language: Language = "lisp";
let file: string | undefined;
let latest = idle;
let inExecutive = false;
/** The text in the editor is what the machine runs. */
let fresh = false;
let checkTimer: number | undefined;
let checksPending = 0;

const languageSelect = byID("language", HTMLSelectElement);
const fileInput = byID("file", HTMLInputElement);
const log = new Log();
const editor = new Editor(byID("editor", HTMLElement), edited);
const pictures = new Pictures((line) => editor.reveal({ line, column: 1 }));
const gallery = new Gallery(load);
const input = new InputLine((text, last) => host.send({ command: last ? "endInput" : "input", typed: encodeText(text) }));
const watcher = new Watcher(() => host.send({ command: "look" }));
const host = new Host({ progress: (f) => controls.progress(f), ready: () => controls.loaded(), answer, lost });
const controls = new Controls({
  run: () => start("continue", false),
  executive: () => start("continue", true),
  stop: () => host.send({ command: "stop" }),
  step: () => (fresh && latest.stepping && latest.state === "paused" ? host.send({ command: "step" }) : start("step", false)),
  back: () => host.send({ command: "back" }),
  continue: () => host.send({ command: "continue" }),
  break: () => host.send({ command: "break" }),
  save: () => host.send({ command: "snapshot" }),
  open: () => fileInput.click(),
  share: () => void share(),
});

function draft(): Draft {
  return { language, file, source: editor.source, breakpoints: editor.breakpoints };
}

function fileName(): string {
  return file ?? `main.${extensions[language]}`;
}

function program(): Program {
  return { language, sources: [{ name: fileName(), text: encodeText(editor.source) }] };
}

function refresh(): void {
  const { state } = latest;
  controls.update({ reply: latest, lisp: language === "lisp", inExecutive });
  input.enable(state !== "idle" && state !== "ended", state === "waiting");
}

function load(opened: Draft, exampleInput: string): void {
  ({ language, file } = opened);
  languageSelect.value = language;
  fresh = false;
  if (latest.state !== "idle" || !log.empty) host.send({ command: "drop" });
  forgetLink();
  editor.load(opened);
  input.fill(exampleInput);
  refresh();
}

function edited(text: boolean): void {
  if (!gallery.save(draft())) controls.say("This browser will not keep your draft: copy a link to it", "failed");
  if (!text) {
    if (fresh) host.send({ command: "breakpoints", lines: editor.breakpoints });
    return;
  }
  fresh = false;
  forgetLink();
  clearTimeout(checkTimer);
  checkTimer = window.setTimeout(check, checkDelay);
}

function check(): void {
  checkTimer = undefined;
  if (!editor.source.trim()) return editor.markFaults([]);
  checksPending++;
  host.send({ command: "check", program: program() });
}

function start(then: "continue" | "step", executive: boolean): void {
  const lines = editor.breakpoints;
  const debug = then === "step" || lines.length > 0;
  clearTimeout(checkTimer);
  checkTimer = undefined;
  [fresh, inExecutive, latest] = [true, executive, { ...idle, state: "running" }];
  log.clear();
  editor.markFaults([]);
  editor.markPlace();
  controls.say("Running", "running");
  refresh();
  host.send({ command: "start", then, program: { ...program(), debug, executive }, limits, lines });
}

function answer({ command, reply, data }: Answer): void {
  if (command === "check") {
    if (--checksPending === 0 && checkTimer === undefined && !fresh) editor.markFaults(reply.faults ?? []);
    return;
  }
  if (command === "open" && !reply.refusal) opened(reply);
  if (command === "look" && reply.state === "idle") {
    watcher.saw();
    return look();
  }
  latest = reply;
  const failed = reply.report !== "";
  log.update(reply.keep, reply.output ?? [], reply.report || (reply.reason === "Stopped" ? "Stopped." : ""), failed);
  refresh();
  if (reply.refusal && !(command === "look" && failed)) controls.say(`Cannot do that: ${reply.refusal}`, "failed");
  if (command === "look") {
    watcher.saw();
    look(reply.view);
  } else if (command === "snapshot") {
    if (!reply.refusal) download(data);
  } else if (command !== "breakpoints" && !reply.refusal) {
    moved(reply);
  }
}

function moved(reply: Reply): void {
  const reason = reply.reason || (reply.state === "running" ? "Running" : "Ready");
  controls.say(reason, reply.report ? "failed" : reply.state);
  watcher.changed(reply.state === "running");
  if (!fresh) return;
  const faults = (reply.faults ?? []).filter((fault) => fault.file === fileName());
  if (reply.state !== "running") editor.markFaults(faults);
  if (reply.state !== "paused") editor.markPlace();
  if (faults[0]) editor.reveal(faults[0]);
}

function look(view?: View): void {
  pictures.show(view, language === "telos" && !latest.stepping);
  const frame = view?.frames?.find((f) => f.id === view.current);
  if (fresh && latest.state === "paused") editor.markPlace(frame?.file === fileName() ? frame : undefined);
}

function lost(reason: string): void {
  [latest, checksPending] = [idle, 0];
  watcher.reset();
  log.conclude(reason);
  controls.say(reason, "failed");
  refresh();
}

function opened({ language, sources: [first] = [] }: Reply): void {
  latest = idle;
  log.clear();
  if (first && language) gallery.receive("Snapshot", { language, file: first.name, source: decodeText(first.text), breakpoints: [] });
  [fresh, inExecutive] = [first !== undefined, false];
}

function download(snapshot: Bytes): void {
  const href = URL.createObjectURL(new Blob([snapshot]));
  const name = `${fileName().replace(/^.*[/\\]|\.\w+$/g, "")}.snap`;
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  controls.say(`Saved; to go on: telos resume ${name}`, latest.state);
}

async function share(): Promise<void> {
  const link = new URL(await writeLink(draft()), location.href).href;
  history.replaceState(null, "", link);
  try {
    await navigator.clipboard.writeText(link);
    controls.say("Link copied", latest.state);
  } catch {
    controls.say("The link is in the address bar", latest.state);
  }
}

async function followLink(): Promise<void> {
  try {
    const received = await readLink(location.hash);
    if (received) gallery.receive("Link", received);
  } catch (error) {
    log.conclude(`${(error as Error).message}.`);
  }
}

/** A reload would prefer the link to whatever has been done since. */
function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

languageSelect.onchange = () => {
  const chosen = languageSelect.value;
  if (!isLanguage(chosen) || gallery.switchLanguage(editor.source, chosen)) return;
  [language, file] = [chosen, undefined];
  editor.setLanguage(language);
  edited(true);
  refresh();
};

fileInput.onchange = async () => {
  const chosen = await fileInput.files?.[0]?.arrayBuffer();
  if (chosen) host.send({ command: "open", limits }, new Uint8Array(chosen));
  fileInput.value = "";
};

startTheme();
addEventListener("hashchange", followLink);
void followLink();
gallery.openLast();
host.load().catch((error: unknown) => lost(`Cannot load the compiler: ${String(error)}`));
