// The calls that a program waits for, each with a form to answer it by hand.
import { byID, make } from "./dom";
import type { Call } from "./protocol";

export class PendingCalls {
  private readonly element = byID("pending", HTMLElement);
  private readonly forms = new Map<number, HTMLFormElement>();

  constructor(private readonly deliver: (command: "answer" | "fail", call: number, text: string) => void) {}

  /** The form of a call that still waits stays, with what has been typed in it. */
  show(calls: Call[], editing: boolean): void {
    for (const [id, form] of this.forms) {
      if (calls.some((call) => call.id === id)) continue;
      form.remove();
      this.forms.delete(id);
    }
    const added = calls.filter((call) => !this.forms.has(call.id));
    for (const call of added) this.forms.set(call.id, this.element.appendChild(this.formFor(call)));
    if (added.length && !editing) this.element.querySelector("input")?.focus();
  }

  private formFor({ id, text }: Call): HTMLFormElement {
    const field = Object.assign(make("input", ""), { id: `answer-${id}`, placeholder: 'JSON: true, 42, "text"', autocomplete: "off" });
    const fail = Object.assign(make("button", "fail", "Fail"), { type: "button", title: "Give the call an error, with this text as its message" });
    const form = make("form", "", Object.assign(make("label", "", text), { htmlFor: field.id }), field, make("button", "answer", "Answer"), fail);
    fail.onclick = () => this.deliver("fail", id, field.value || "failed by hand");
    form.onsubmit = (event) => {
      event.preventDefault();
      this.deliver("answer", id, field.value || "null");
    };
    return form;
  }
}
