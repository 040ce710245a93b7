// The playground: this file joins the editor, the controls and the pictures to the worker.
import { InputLine, Log } from "./console";
import { Controls, type Situation } from "./controls";
import { byID, make } from "./dom";
import { isLanguage, sameProgram, sameText, type Draft } from "./drafts";
import { decodeText, encodeText } from "./encoding";
import type { Example } from "./examples";
import { Gallery } from "./gallery";
import { Host } from "./host";
import { copyLink, readLink, writeLink } from "./link";
import { notify } from "./notice";
import { PendingCalls } from "./pending";
import { Pictures } from "./pictures/pictures";
import { breakpointsOf, programOf } from "./program";
import type { Answer, Bytes, Limits, Move, Query, Reply, View } from "./protocol";
import { startTheme } from "./theme";
import { Watcher } from "./watcher";
import { Workspace } from "./workspace";

const limits: Limits = { memory: 256 << 20, output: 2 << 20 };
const idle: Situation["reply"] & Pick<Reply, "pending"> = { state: "idle", canBack: false, stepping: false, step: 0, fuel: 0 };
/** Milliseconds without typing before the source is checked. */
const checkDelay = 500;
const againInSteps = { label: "Start again in steps", act: () => start("step", false) };

let latest = idle;
let inExecutive = false;
/** The text in the editor is what the machine runs. */
let fresh = false;
/** The latest check that has been planned. The result of any other is out of date. */
let checkTimer: number | undefined;

const languageSelect = byID("language", HTMLSelectElement);
const fileInput = byID("file", HTMLInputElement);
const log = new Log();
const workspace = new Workspace(edited, ask);
const pictures = new Pictures((line, file) => workspace.reveal(line, file));
const gallery = new Gallery({ opened: load, updated, renamed: (name) => workspace.retitle(name) });
const input = new InputLine((text, last) => host.send({ command: last ? "endInput" : "input", typed: encodeText(text) }));
const pending = new PendingCalls((command, call, text) => host.send({ command, call, typed: encodeText(text) }));
const watcher = new Watcher(() => host.send({ command: "look" }));
const host = new Host({ progress: (f) => controls.progress(f), ready: () => controls.loaded(), answer, lost });
const controls = new Controls({
  run: () => start("continue", false),
  executive: () => start("continue", true),
  stop: () => host.send({ command: "stop" }),
  step,
  over: () => proceed("over"),
  out: () => proceed("out"),
  back: () => proceed("back"),
  continue: () => proceed("continue"),
  break: () => host.send({ command: "break" }),
  save: () => host.send({ command: "snapshot" }),
  open: () => fileInput.click(),
  share: () => void share(),
  format: () => void format(),
});

function isUnderWay(): boolean {
  return latest.state !== "idle" && latest.state !== "ended";
}

function refresh(): void {
  const { language } = workspace.draft;
  const editing = !fresh && Boolean(document.activeElement?.closest(".cm-editor"));
  languageSelect.value = language;
  controls.update({ reply: latest, lisp: language === "lisp", inExecutive });
  input.enable(isUnderWay(), latest.state === "waiting", editing);
  pending.show(latest.pending ?? [], editing);
}

function load(name: string, draft: Draft, example?: Example): void {
  if (latest.state !== "idle" || !log.empty) host.send({ command: "drop" });
  latest = idle;
  workspace.markFaults([]);
  workspace.open(name, draft);
  pictures.suggest(example?.picture);
  input.fill(example?.input ?? "");
  notify();
  programChanged(0);
}

function updated(name: string, draft: Draft): void {
  const same = sameProgram(draft, workspace.draft);
  workspace.open(name, draft);
  if (same) breakpointsChanged();
  else programChanged(checkDelay);
}

function edited(program: boolean): void {
  if (program) programChanged(checkDelay);
  else breakpointsChanged();
  gallery.save(workspace.draft);
}

function programChanged(delay: number): void {
  fresh = false;
  workspace.markPlace();
  forgetLink();
  if (isUnderWay()) tellOfOldText();
  clearTimeout(checkTimer);
  checkTimer = window.setTimeout(() => void check(), delay);
  refresh();
}

function tellOfOldText(): void {
  notify("This run has the text from before your edit.", { label: "Run the new text", act: () => start("continue", inExecutive) });
}

function breakpointsChanged(): void {
  const breakpoints = breakpointsOf(workspace.draft);
  if (!fresh || latest.state === "idle") return;
  host.send({ command: "breakpoints", breakpoints });
  if (isUnderWay() && !latest.stepping && breakpoints.length) {
    notify("This run is at full speed, and cannot stop at a breakpoint.", { label: "Run again, to the breakpoint", act: () => start("continue", false) });
  }
}

function ask(command: Query, line = 0, column = 0): Promise<Reply | undefined> {
  return host.ask({ command, program: programOf(workspace.draft), place: { file: workspace.file.name, line, column } });
}

async function check(): Promise<void> {
  const planned = checkTimer;
  const reply = workspace.draft.files.some((file) => file.text.trim()) ? await ask("check") : undefined;
  if (planned === checkTimer) workspace.markFaults(reply?.faults ?? []);
}

async function format(): Promise<void> {
  const { file, file: { text } } = workspace;
  const reply = await ask("format");
  if (reply?.refusal) notify(`Cannot format: ${reply.refusal.split("\n")[0]}`);
  else if (reply?.text && workspace.file === file && file.text === text) workspace.rewrite(reply.text.replaceAll("\r\n", "\n"));
}

function start(then: "continue" | "step", executive: boolean): void {
  const breakpoints = breakpointsOf(workspace.draft);
  const debug = then === "step" || breakpoints.length > 0;
  clearTimeout(checkTimer);
  checkTimer = undefined;
  [fresh, inExecutive, latest] = [true, executive, { ...idle, state: "running" }];
  log.clear();
  notify();
  workspace.markFaults([]);
  workspace.markPlace();
  controls.say("Running", "running");
  refresh();
  host.send({ command: "start", then, program: { ...programOf(workspace.draft), debug, executive }, limits, breakpoints });
}

function step(): void {
  if (!fresh || latest.state !== "paused") start("step", false);
  else if (latest.stepping) proceed("step");
  else notify("This run is at full speed, and takes no steps. Continue goes on with it.", againInSteps);
}

function proceed(command: "continue" | "step" | "over" | "out" | "back"): void {
  if (!fresh) tellOfOldText();
  else if (latest.stepping) notify();
  host.send({ command });
}

function answer({ command, reply, data }: Answer): void {
  if (command === "open" && !reply.refusal) opened(reply);
  if (command === "look" && reply.state === "idle") {
    watcher.saw();
    return look();
  }
  latest = reply;
  const failed = reply.report !== "";
  log.update(reply.keep, reply.output ?? [], reply.report || (reply.reason === "Stopped" ? "Stopped." : ""), failed);
  refresh();
  if (reply.moves && fresh) moveBreakpoints(reply.moves);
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

/** Puts each dot on the line where the run will really stop for it. */
function moveBreakpoints(moves: Move[]): void {
  workspace.moveBreakpoints(moves);
  gallery.save(workspace.draft);
  const sentences = moves.map(({ line, to }) => `Line ${line} takes no step, so its breakpoint ${to ? `is now on line ${to}` : "will not be reached"}.`);
  notify(sentences.join(" "));
}

function moved(reply: Reply): void {
  const reason = reply.reason || (reply.state === "running" ? "Running" : "Ready");
  controls.say(reason, reply.report ? "failed" : reply.state);
  watcher.changed(reply.state === "running");
  if (!fresh) return;
  const [first] = reply.faults ?? [];
  if (reply.state !== "running") workspace.markFaults(reply.faults ?? []);
  if (reply.state !== "paused") workspace.markPlace();
  if (first) workspace.reveal(first.line, first.file);
}

function look(view?: View): void {
  const bare = workspace.draft.language === "telos" && !latest.stepping;
  if (latest.state === "ended") pictures.show(view, latest.canBack ? "These are the calls that were under way. Step back shows their variables." : "");
  else pictures.show(view, bare ? "To see a TELOS program’s variables, start it with Step or with a breakpoint." : "");
  if (fresh && latest.state === "paused") workspace.markPlace(view?.frames?.find((f) => f.id === view.current));
}

function lost(reason: string): void {
  latest = idle;
  watcher.reset();
  log.conclude(reason);
  controls.say(reason, "failed");
  refresh();
}

function opened({ language, sources = [] }: Reply): void {
  latest = idle;
  log.clear();
  const files = sources.map(({ name, text }) => ({ name, text: decodeText(text), breakpoints: [] }));
  // A snapshot has no data files, so it is of the same program if the sources are the same.
  const same = (own: Draft, saved: Draft): boolean => sameProgram({ ...own, files: own.files.filter((file) => !file.data) }, saved);
  if (files.length && language) gallery.receive("Snapshot", { language, files }, same);
  [fresh, inExecutive] = [files.length > 0, false];
  if (fresh) host.send({ command: "breakpoints", breakpoints: breakpointsOf(workspace.draft) });
}

function download(snapshot: Bytes): void {
  const href = URL.createObjectURL(new Blob([snapshot]));
  const name = `${workspace.main.name.replace(/^.*[/\\]|\.\w+$/g, "")}.snap`;
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  controls.say(`Saved; to go on: telos resume ${name}`, latest.state);
}

async function share(): Promise<void> {
  const link = writeLink(workspace.draft).then((fragment) => new URL(fragment, location.href).href);
  const copied = copyLink(link).then(() => true, () => false);
  try {
    history.replaceState(null, "", await link);
    controls.say((await copied) ? "Link copied" : "The link is in the address bar", latest.state);
  } catch (error) {
    controls.say((error as Error).message, "failed");
  }
}

async function followLink(): Promise<void> {
  try {
    const received = await readLink(location.hash);
    // A link to one file does not give its name.
    if (received) gallery.receive("Link", received, received.files.length > 1 ? sameProgram : sameText);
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
  if (isLanguage(chosen) && !gallery.switchLanguage(chosen)) workspace.setLanguage(chosen);
};

fileInput.onchange = async () => {
  const chosen = await fileInput.files?.[0]?.arrayBuffer();
  if (chosen) host.send({ command: "open", limits, program: programOf(workspace.draft) }, new Uint8Array(chosen));
  fileInput.value = "";
};

startTheme();
addEventListener("hashchange", followLink);
void followLink();
gallery.openLast();
void host.load();
