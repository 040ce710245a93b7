// The line under the controls, for what the user should know and the status is too short to say.
import { byID, make } from "./dom";

/** Shows a notice, with a button if there is a remedy. With no text it takes the notice away. */
export function notify(text = "", remedy?: { label: string; act(): void }): void {
  const element = byID("notice", HTMLElement);
  element.replaceChildren(text, remedy ? Object.assign(make("button", "link", remedy.label), { onclick: remedy.act }) : "");
  element.hidden = !text;
}
