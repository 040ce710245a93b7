// Highlighting. The compiler, not this, decides what a program means.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { Language } from "./protocol";

function words(list: string, end: string): RegExp {
  return new RegExp(`(?:${list.trim().split(/\s+/).join("|")})${end}`, "i");
}

const endOfAtom = String.raw`(?![^\s()[\]"';])`;
const number = /\d+(?:\.\d+)?(?:e[-+]?\d+)?/i;
const name = /[a-z_][\w$]*/i;

const lisp = simpleMode({
  start: [
    { regex: /;.*/, token: "comment" },
    { regex: /"/, token: "string", next: "string" },
    { regex: words(String.raw`[-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?`, endOfAtom), token: "number" },
    { regex: words("nil t", endOfAtom), token: "atom" },
    {
      regex: words(
        String.raw`de df dm defun defineq defmacro lambda nlambda function closure quote cond if then else elseif when
        unless selectq and or progn prog prog1 let let\* setq go return for in on from to by while until do collect`,
        endOfAtom,
      ),
      token: "keyword",
    },
    {
      regex: words(
        `environ setenv mkframe enveval envapply retfrom reteval setexfn start resume generator produce generate fail
        failset select process join yield obtain release semaphore context newcontext incontext aswitch eswitch
        assert erase findall foreach errorset nlsetq error`,
        endOfAtom,
      ),
      token: "typeName",
    },
    { regex: /[([]/, token: "bracket", indent: true },
    { regex: /[)\]]/, token: "bracket", dedent: true },
    { regex: /[^\s()[\]"';`,]+/ },
  ],
  string: [
    { regex: /(?:[^\\"]|\\.)*"/, token: "string", next: "start" },
    { regex: /.+/, token: "string" },
  ],
  languageData: { commentTokens: { line: ";" } },
});

const telos = simpleMode({
  start: [
    { regex: /\{|\(\*/, token: "comment", next: "comment" },
    { regex: /'(?:[^']|'')*'?/, token: "string" },
    { regex: number, token: "number" },
    { regex: words("nil true false", "\\b"), token: "atom" },
    {
      regex: words(
        `and array begin beginx case capsule clone const continue coroutine declarations div do downto else end
        environment escape except exports extend file for forstep forward function goto if in incontext label matching
        matchroutine mod newprocess not of or otherwise overseer packed pattern procedure program readonly record
        relative repeat resume routines set signal suspend team then to type typecase until var while with yield`,
        "\\b",
      ),
      token: "keyword",
    },
    { regex: words("integer int64 real boolean char text contextref processref routineref db dbc", "\\b"), token: "typeName" },
    { regex: name },
  ],
  comment: [
    { regex: /.*?(?:\}|\*\))/, token: "comment", next: "start" },
    { regex: /.+/, token: "comment" },
  ],
  languageData: { commentTokens: { block: { open: "{", close: "}" } } },
});

const idea = simpleMode({
  start: [
    { regex: /comment\b/i, token: "comment", next: "comment" },
    { regex: /"[^"]*"?/, token: "string" },
    { regex: number, token: "number" },
    { regex: words("true false", "\\b"), token: "atom" },
    { regex: words("begin end new formal if then else while do and or not div mod length list", "\\b"), token: "keyword" },
    { regex: /['`]/, token: "typeName" },
    { regex: name },
  ],
  comment: [
    { regex: /.*?;/, token: "comment", next: "start" },
    { regex: /.+/, token: "comment" },
  ],
  languageData: { commentTokens: { block: { open: "comment", close: ";" } } },
});

export const syntaxes: Record<Language, Extension> = {
  lisp: StreamLanguage.define(lisp),
  telos: StreamLanguage.define(telos),
  idea: StreamLanguage.define(idea),
};

export const highlighting = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, class: "token-comment" },
    { tag: tags.keyword, class: "token-keyword" },
    { tag: tags.string, class: "token-string" },
    { tag: [tags.number, tags.atom], class: "token-constant" },
    { tag: tags.typeName, class: "token-special" },
    { tag: tags.bracket, class: "token-bracket" },
  ]),
);
