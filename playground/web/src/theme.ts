import { byID } from "./dom";
import { recall, remember } from "./storage";

/** Follows the system's theme until the user chooses one. */
export function startTheme(): void {
  const button = byID("theme", HTMLButtonElement);
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = (): boolean => (recall("theme") ?? (system.matches ? "dark" : "light")) === "dark";
  const apply = (): void => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    button.setAttribute("aria-pressed", String(isDark()));
  };
  button.onclick = () => {
    remember("theme", isDark() ? "light" : "dark");
    apply();
  };
  system.onchange = apply;
  apply();
}
