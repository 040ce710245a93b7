import { counted, make } from "../dom";
import type { Process } from "../protocol";
import { heading, type Picture, type Scene } from "./parts";

const rootContext = 1;

function processBox(scene: Scene, process: Process): HTMLElement {
  const calls = scene.chain(process.frame).flatMap((frame) => [
    make("li", "", make("span", "name", scene.nameOf(frame)), " ", scene.lineButton(frame.line, frame.file)),
    ...(frame.omitted ? [make("li", "aside", counted(frame.omitted, "more frame"))] : []),
  ]);
  const tags = [scene.heldBy(process.id), process.context !== rootContext && make("span", "tag", `in context ${process.context}`)];
  const box = make(
    "div",
    "box process",
    heading(process.name, make("span", "tag state", process.state)),
    process.detail && make("div", "aside", `${process.state} ${process.detail}`),
    scene.variables(process.name, process.variables),
    calls.length > 0 && make("ol", "calls", ...calls),
    tags.some(Boolean) && make("div", "tags", ...tags),
  );
  box.dataset.state = process.state;
  return box;
}

export const processesPicture: Picture = {
  title: "Processes",
  count: (view) => view.processes?.length ?? 0,
  empty: "There is only the main program. Lisp’s PROCESS and TELOS’s NewProcess and Clone make processes.",
  legend: [["", "Each process lists its calls, innermost first"]],
  draw: (scene) => scene.view.processes && make("div", "processes", ...scene.view.processes.map((p) => processBox(scene, p))),
};
