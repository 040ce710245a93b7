// The buttons, their keys, and the line that says how the machine stands.
import { byID, counted } from "./dom";
import type { Reply } from "./protocol";

const ids = ["run", "stop", "back", "step", "over", "out", "continue", "executive", "break", "share", "save", "open", "format"] as const;
export type Action = (typeof ids)[number];

/** What decides which actions make sense. */
export interface Situation {
  reply: Pick<Reply, "state" | "canBack" | "stepping" | "step" | "fuel">;
  lisp: boolean;
  inExecutive: boolean;
}

function actionOf(event: KeyboardEvent): Action | undefined {
  const command = event.ctrlKey || event.metaKey;
  if (command && event.key === "Enter") return "run";
  if (command && event.key === ".") return "stop";
  if (event.shiftKey && event.altKey && event.code === "KeyF") return "format";
  if (event.key === "F7") return event.shiftKey ? "out" : "over";
  if (event.key === "F8") return "continue";
  if (event.key === "F10") return event.shiftKey ? "back" : "step";
  return undefined;
}

export class Controls {
  private readonly status = byID("status", HTMLElement);

  constructor(actions: Record<Action, () => void>) {
    for (const id of ids) this.button(id).onclick = actions[id];
    const press = (event: KeyboardEvent): void => {
      const action = actionOf(event);
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      this.button(action).click();
    };
    addEventListener("keydown", press, { capture: true });
  }

  private button(id: Action): HTMLButtonElement {
    return byID(id, HTMLButtonElement);
  }

  update({ reply, lisp, inExecutive }: Situation): void {
    const busy = reply.state === "running" || reply.state === "waiting" || reply.state === "pending";
    const focused = document.activeElement;
    this.button("stop").disabled = !busy;
    this.button("step").disabled = busy;
    this.button("over").disabled = this.button("out").disabled = reply.state !== "paused" || !reply.stepping;
    this.button("back").disabled = !reply.canBack;
    this.button("continue").disabled = reply.state !== "paused";
    this.button("save").disabled = !["paused", "waiting", "pending"].includes(reply.state);
    this.button("executive").hidden = !lisp;
    this.button("break").hidden = !inExecutive || reply.state === "ended" || reply.state === "idle";
    this.button("break").disabled = reply.state !== "running";
    // A disabled button would strand the keyboard.
    if (focused instanceof HTMLButtonElement && focused.disabled && focused.closest(".controls")) {
      this.button(busy ? "stop" : "step").focus({ preventScroll: true });
    }
    const figures = reply.stepping ? `step ${reply.step.toLocaleString("en")}` : `${counted(reply.fuel, "unit")} of fuel`;
    byID("meter", HTMLElement).textContent = reply.state === "idle" || !(reply.fuel || reply.step) ? "" : figures;
  }

  say(text: string, state: string): void {
    if (this.status.textContent !== text) this.status.textContent = text;
    this.status.dataset.state = state;
  }

  progress(fraction: number): void {
    byID("progress", HTMLProgressElement).value = fraction;
    if (this.status.dataset.state !== "loading") return;
    this.say(fraction < 1 ? `Loading ${(HOST_SIZE / 1e6).toFixed(1)} MB` : "Loading: nearly there", "loading");
  }

  loaded(): void {
    byID("progress", HTMLProgressElement).hidden = true;
    if (this.status.dataset.state === "loading") this.say("Ready", "idle");
  }
}
