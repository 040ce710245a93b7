package fuel

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/internal/reference"
	"github.com/telos/telos/wasmhost"
)

const telosDeclarations = `program values;
type numbers = Array Of Integer; words = Array Of String;
  index = Table(String, Integer); queue = Heap(Integer);
var
  i, n: Integer; long: Int64; x: Real; s: String; truth: Boolean; letter: Char; rows: Array Of words; small: Word; reals: Array Of Real;
  strings: array [1..7] of String; list, numbersCopy: numbers; pieces, wordsCopy: words;
  counts, countsCopy: index; waiting, waitingCopy: queue;
  a, b, c: Integer; { which value each parameter gets }
`

const telosValues = `begin
  strings[1] := 'a'; strings[2] := DupeString('aé,', 250000); strings[3] := DupeString('1', 1000000);
  strings[4] := DupeString(' ', 1000000); strings[5] := '(a|é)*,b'; strings[6] := strings[2] + 'b';
  for i := 1 to 100000 do begin Append(list, i * 7919 mod 1000); Heap$Push(waiting, i mod 977) end;
  for i := 1 to 30000 do begin Append(pieces, IntToStr(i)); counts[IntToStr(i)] := i end;
  SetLength(reals, 100000);
  strings[7] := ToJSON(list)
end.`

// samples has what to pass for a parameter of each type, or for one that has no type, of each name.
// The # stands for a number from 1 to choices.
var samples = map[string]struct {
	text    string
	choices int
}{
	"String": {"strings[#]", 7}, "Integer": {"(1 + (# - 1) * 999999)", 2}, "Int64": {"(1 + (# - 1) * 999999)", 2}, "Real": {"(1.2345e-305 + # - 1)", 2},
	"Char": {"'a'", 1}, "Boolean": {"true", 1}, "Array Of String": {"pieces", 1}, "TReplaceFlags": {"[rfReplaceAll, rfIgnoreCase]", 1},
	"Var Integer": {"n", 1}, "Var Int64": {"long", 1}, "Var Real": {"x", 1}, "Var String": {"s", 1},
	"t": {"counts", 1}, "Var t": {"countsCopy", 1}, "key": {"strings[#]", 2}, "value": {"1", 1}, "default": {"1", 1},
	"h": {"waiting", 1}, "Var h": {"waitingCopy", 1}, "item": {"0", 1},
	"a": {"list", 1}, "b": {"list", 1}, "Var a": {"numbersCopy", 1}, "[values]": {"[strings[#], 1]", 2},
	"x": {"list", 1}, "Var x": {"numbersCopy", 1},
	"Word": {"1", 1}, "Var Word": {"small", 1}, "LongWord": {"1", 1}, "QWord": {"1", 1}, "TDateTime": {"45000.5", 1}, "Array Of Real": {"reals", 1},
}

// results has the variable for a function's result, by its type or else the function's name.
var results = map[string]string{
	"String": "s", "Real": "x", "TDateTime": "x", "Boolean": "truth", "Char": "letter", "Array Of String": "wordsCopy", "Array Of Array Of String": "rows",
	"Copy": "numbersCopy", "Concat": "numbersCopy", "Table$Values": "numbersCopy", "Table$Keys": "wordsCopy",
}

// untried has the sections and the routines that no sample fits. They take no large value, or
// compile to loops of the program's own, or are in tests/testdata/runaway/work.tel.
var untried = strings.Split("Files,The heap,Control,Patterns and the database,Contexts,The terminal,"+
	"HiBound,Pack,Unpack,FillChar,Move,Abs,Succ,Ord,Inc,Include,Str,Val,Sleep", ",")

// Where x is an element, not a whole.
var takesElement = map[string]bool{"Append": true, "Insert": true, "IndexOf": true}

var heading = regexp.MustCompile(`^(Function|Procedure) ([\w$]+)(?:\((.*)\))?(?:: (.*))?`)

// telosCall returns a statement that calls the routine of a heading, and how many values each parameter may get.
func telosCall(t *testing.T, usage string) (statement string, choices [3]int) {
	parts := heading.FindStringSubmatch(strings.ReplaceAll(usage, "…", ""))
	choices = [3]int{1, 1, 1}
	var args []string
	for group := range strings.SplitSeq(parts[3], "; ") {
		group, byReference := strings.CutPrefix(group, "Var ")
		names, typeName, typed := strings.Cut(group, ": ")
		for name := range strings.FieldsSeq(strings.ReplaceAll(names, ",", " ")) {
			if typed {
				name = typeName
			} else if name == "x" && takesElement[parts[2]] {
				name = "value"
			}
			if byReference {
				name = "Var " + name
			}
			sample, known := samples[name]
			if !known {
				t.Fatalf("%s: add a sample for %q", usage, name)
			}
			place := min(len(args), 2)
			choices[place] = max(choices[place], sample.choices)
			args = append(args, strings.ReplaceAll(sample.text, "#", fmt.Sprintf("(1 + %c mod %d)", 'a'+place, sample.choices)))
		}
	}
	if statement = parts[2]; len(args) > 0 {
		statement += "(" + strings.Join(args, ", ") + ")"
	}
	if parts[1] == "Function" {
		statement = cmp.Or(results[parts[4]], results[parts[2]], "long") + " := " + statement
	}
	return statement, choices
}

// TestEveryTELOSRoutine takes the headings from the library's reference, so a new one is tried unasked.
// The operations that are statements or operators are in tests/testdata/runaway/work.tel.
func TestEveryTELOSRoutine(t *testing.T) {
	var usages []string
	var choices [][3]int
	program := telosDeclarations
	for _, entry := range reference.Library("telos") {
		if slices.Contains(untried, entry.Section) || slices.Contains(untried, entry.Names[0]) {
			continue
		}
		for _, usage := range entry.Usage {
			statement, c := telosCall(t, usage)
			program += fmt.Sprintf("procedure try%d(i, j, k: Integer); begin a := i; b := j; c := k;\n"+
				"  numbersCopy := list; countsCopy := counts; waitingCopy := waiting;\n  BeginX %s Except RunError: End end;\n", len(usages), statement)
			usages, choices = append(usages, usage), append(choices, c)
		}
	}
	if len(usages) < 80 {
		t.Fatalf("only %d routines", len(usages))
	}
	parent := prepared(t, "values.tel", program+telosValues)
	for n, usage := range usages {
		t.Run(heading.FindStringSubmatch(usage)[2], func(t *testing.T) {
			s, c := newSampler(t, parent), choices[n]
			for which := range c[0] * c[1] * c[2] {
				i, j, k := which%c[0], which/c[0]%c[1], which/c[0]/c[1]
				if c[0]*c[1]*c[2] > 50 && s.skips() {
					continue
				}
				s.sample(fmt.Sprint("samples ", i+1, j+1, k+1), func(ctx context.Context, m *wasmhost.Machine) error {
					_, err := m.Call(ctx, fmt.Sprint("try", n), i, j, k)
					return err
				})
			}
		})
	}
}
