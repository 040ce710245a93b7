// The messages between the page and its worker. They mirror the Go packages
// playground/internal/session and wasmhost/view, which describe each field.

export type Language = "lisp" | "telos" | "idea";
export type State = "idle" | "running" | "waiting" | "pending" | "paused" | "ended";
export type Command =
  | "start" | "open" | "drop" | "continue" | "step" | "over" | "out" | "back" | "advance" | "stop" | "break"
  | "input" | "endInput" | "answer" | "fail" | "breakpoints" | "snapshot" | "look" | Query;

/** The commands that ask about text, and leave the run alone. */
const queries = ["check", "complete", "hover", "format"] as const;
export type Query = (typeof queries)[number];

export function isQuery(command: Command): command is Query {
  return (queries as readonly string[]).includes(command);
}

/** Bytes, in base 64. */
export type Encoded = string;

export interface Source { name: string; text: Encoded }
export interface Place { file: string; line: number; column: number }
export interface Breakpoint { file: string; line: number }

export interface Program {
  sources: Source[];
  data?: Source[];
  language: Language;
  externals?: string[];
  byHand?: boolean;
  debug?: boolean;
  executive?: boolean;
}

export interface Limits { memory: number; output: number }

export interface Request {
  command: Command;
  then?: Command;
  program?: Program;
  limits?: Limits;
  breakpoints?: Breakpoint[];
  place?: Place;
  call?: number;
  typed?: Encoded;
}

export interface Piece { stream: "out" | "err" | "in"; bytes: Encoded }
export interface Mark extends Place { message: string; warning: boolean }
export interface Move extends Breakpoint { to: number }
export interface Call { id: number; text: string }
export interface Name { label: string; kind: string; signature: string; doc: string }

export interface Reply {
  state: State;
  keep: number;
  output?: Piece[];
  reason: string;
  report: string;
  status: number;
  faults?: Mark[];
  refusal: string;
  fuel: number;
  stepping: boolean;
  step: number;
  canBack: boolean;
  moves?: Move[];
  pending?: Call[];
  names?: Name[];
  text?: string;
  view?: View;
  language?: Language;
  sources?: Source[];
}

export type Bytes = Uint8Array<ArrayBuffer>;
export type ToWorker = { host: WebAssembly.Module } | { request: Request; data?: Bytes };
export interface Answer { command: Command; reply: Reply; data: Bytes }
export type FromWorker = Answer | { ready: true } | { crash: string };

export type ID = number;

export interface Variable { name: string; value: string; cell: ID; refers?: ID[] }
export interface BasicFrame { id: ID; name: string; variables?: Variable[] }
export interface Closure { id: ID; name: string; line: number; variables?: Variable[] }
export interface Cell { id: ID; name: string; value: string }
export interface StoredObject { serial: number; type: string; value: string; from: number; deleted: boolean }

export interface Frame {
  id: ID;
  file: string;
  line: number;
  column: number;
  basic: ID;
  control: ID;
  omitted: number;
  access: ID;
  variables?: Variable[];
}

export interface Process {
  id: ID;
  name: string;
  state: string;
  detail: string;
  frame: ID;
  context: number;
  variables?: Variable[];
}

export interface Context {
  id: number;
  parent: number;
  current: boolean;
  hidden: number;
  variables?: Variable[];
  objects?: StoredObject[];
  omitted: number;
}

export interface Choice { frame: ID; left: string }

export interface View {
  current: ID;
  frames?: Frame[];
  basicFrames?: BasicFrame[];
  globals?: Variable[];
  closures?: Closure[];
  cells?: Cell[];
  processes?: Process[];
  contexts?: Context[];
  choices?: Choice[];
  folded: boolean;
}
