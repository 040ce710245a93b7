package randompascal

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// The few variables here are assigned to each other often, so that a change in
// place to a value that two of them hold would show.
const freePrologue = `{$mode objfpc}{$H+}
program random;
uses SysUtils, Math;
type list = array of LongInt; entry = record s: string; a: list end;
var s0, s1: string; a0, a1: list; e0, e1: entry; es: array[0..1] of entry; n0, n1: LongInt; b: Byte; w: LongWord; i: LongInt;

function digest(const s: string): LongInt;
var c: Char;
begin Result := 0; for c in s do Result := (Result * 31 + Ord(c)) mod 9973 end;

function total(const a: list): LongInt;
var n: LongInt;
begin Result := 0; for n in a do Result := (Result * 7 + n) mod 9973 end;

procedure show;
  procedure one(const s: string; const a: list); begin write(Length(s), ':', digest(s), ' ', Length(a), ':', total(a), ' ') end;
begin one(s0, a0); one(s1, a1); one(e0.s, e0.a); one(e1.s, e1.a); one(es[0].s, es[0].a); one(es[1].s, es[1].a); writeln(n0, ' ', n1, ' ', b, ' ', w) end;

procedure extend(var s: string; c: Char); begin s := s + StringOfChar(c, 40) end;
procedure poke(var s: string; n: LongInt); begin if s <> '' then s[Abs(n) mod Length(s) + 1] := Chr(65 + Abs(n) mod 26) end;
procedure push(var a: list; n: LongInt); begin SetLength(a, Length(a) + 1); a[High(a)] := n end;
procedure store(a: list; n: LongInt); begin if a <> nil then a[Abs(n) mod Length(a)] := n end;
function longer(s: string): string; begin s := s + '+'; poke(s, n0); Result := s end;
function pushed(a: list): list; begin push(a, n1); Result := a end;
function altered(e: entry): entry; begin poke(e.s, n1); push(e.a, n0); Result := e end;

procedure meddle(s: string; a: list);
begin s0 := s0 + 'm'; poke(s0, 1); push(a0, 1); write(digest(s), ' ', Length(a), ' ') end;

begin
`

// Free returns a program in Free Pascal's dialect, which works on strings,
// dynamic arrays, sized integers and bits.
func Free(seed uint64) string {
	g := freeGenerator{rand.New(rand.NewPCG(seed, 1))}
	var text strings.Builder
	for range 150 {
		fmt.Fprintf(&text, "  %s; show;\n", g.statement())
	}
	return freePrologue + text.String() + "end.\n"
}

type freeGenerator struct{ *rand.Rand }

// fill chooses a template, and puts a variable for each S, A, E and N in braces, and an expression for each I.
func (g freeGenerator) fill(templates ...string) string {
	s := templates[g.IntN(len(templates))]
	for {
		at := strings.IndexByte(s, '{')
		if at < 0 {
			return s
		}
		s = s[:at] + g.part(s[at+1]) + s[at+len("{S}"):]
	}
}

func (g freeGenerator) part(letter byte) string {
	switch letter {
	case 'E':
		return g.fill("e0", "e1", "es[0]", "es[1]")
	case 'S':
		return g.fill("s0", "s1", "{E}.s")
	case 'A':
		return g.fill("a0", "a1", "{E}.a")
	case 'N':
		return g.fill("n0", "n1")
	}
	small := fmt.Sprint(g.IntN(12))
	return g.fill(small, small, "{N}", "b", "Length({S})", "High({A})", "Pos('m', {S})", "(-{N} mod 7)", "({N} div 3 - 40)",
		"({N} and {I})", "({N} xor "+small+")", "(b shl 2)", "SmallInt({N} shr 3)", "(not b)", "ShortInt({N})", "Max({N}, {N})", "Word(w shr 9)")
}

func (g freeGenerator) statement() string {
	return g.fill(
		"{S} := {S}", "{A} := {A}", "{E} := {E}", "{E} := altered({E})", "{S} := longer({S})", "{A} := pushed({A})",
		"s0 := s0 + StringOfChar('x', 70)", "s1 += IntToStr({I})", "e0.s := e0.s + Copy({S}, 2, 50) + 'y'", "extend({S}, 'z')", "poke({S}, {I})",
		"{S} := Copy({S}, {I}, {I})", "Delete({S}, {I}, {I})", "Insert('in', {S}, {I})", "{S} := UpperCase(Trim({S}))",
		"push({A}, {I})", "push({A}, {I})", "store({A}, {I})", "SetLength({A}, Abs({I}) mod 9)", "{A} := Copy({A}, {I} mod 3, 4)",
		"Delete({A}, {I} mod 4, 2)", "Insert(LongInt({I}), {A}, {I} mod 5)", "meddle({S}, {A})",
		"{N} := ({I} * {I} + {I}) mod 10000", "Dec({N}, {I} mod 100)", "b := Byte({I} * 37)", "w := LongWord(Int64(w) * 69069 + {I})",
		"case LongInt({I}) of -1000..0: write('low'); 1, 3..5: write('few') else write({S} < {S}) end",
		"for i := 0 to 9 do begin if i = {I} then Break; if Odd(i + {I}) then Continue; write(i) end",
		"write(Format('%5d|%-4s|%.2f', [{I}, Copy({S}, 1, 3), {N} / 4]))",
	)
}
