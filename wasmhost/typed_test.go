package wasmhost_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

const routines = `Program routines;
Label 9;
Type
  vec = Array [1..Maxint] Of Integer;
  chars = Packed Array [1..Maxint] Of Char;
  kind = (circle, box);
  shape = Record Case k: kind Of circle: (radius: Integer); box: (width, height: Integer) End;
  offsets = Set Of -100..100;
Var calls: Integer;
Function join(ReadOnly text: chars*; v: vec*): Integer; external;
Procedure risky; external;

Function sum(v: vec*): Integer;
Var i, s: Integer;
Begin s := 0; For i := LoBound(v, 1) To HiBound(v, 1) Do s := s + v[i]; sum := s End;

Function relay(ReadOnly text: chars*): Integer;
Begin relay := join(text; 1, 2, 3) End;

Function grown(s: shape): shape;
Begin
  If s.k = circle Then s.radius := s.radius + 1 Else s.height := s.height + 1;
  grown := s
End;

Function mirrored(s: offsets): offsets;
Var i: Integer; m: offsets;
Begin m := []; For i := -100 To 100 Do If i In s Then m := m + [-i]; mirrored := m End;

Function bump(Var n: Integer): Integer;
Begin calls := calls + n; bump := calls End;

Function survives: Boolean;
Begin survives := false; risky [* RunError: survives := true *] End;

Procedure leap; Begin Goto 9 End;
Procedure print(Var f: Text); Begin End;
Begin leap; 9: End.`

func TestTypedRoutines(t *testing.T) {
	m := start(t, "routines.tel", routines, wasmhost.Config{Funcs: ffi.Funcs{
		"join":  func(text string, v []int) int { return 100*len(text) + len(v) },
		"risky": func() error { return errors.New("no luck") },
	}})
	wantCall(t, m, int64(2), "bump", 2) // before the program has run
	check(t, m.Run(t.Context()))
	wantCall(t, m, int64(5), "bump", 3)
	wantCall(t, m, int64(60), "sum", []int{10, 20, 30})
	wantCall(t, m, int64(0), "sum", []int{})
	wantCall(t, m, int64(603), "relay", "héllo")
	wantCall(t, m, list{int64(-70), int64(0), int64(100)}, "mirrored", []int{-100, 0, 70})
	wantCall(t, m, record{"k": ffi.Symbol("circle"), "radius": int64(2)}, "grown", record{"k": "circle", "radius": 1})
	wantCall(t, m, record{"k": ffi.Symbol("box"), "width": int64(3), "height": int64(5)},
		"grown", struct {
			K                     string
			Radius, Width, Height int
		}{"box", 9, 3, 4})
	wantCall(t, m, true, "survives")
	wantCallError(t, m, "the block that holds the label is not running", "leap")
	wantCallError(t, m, "print", "print", 1)
}

func TestExternalsTakeOnlyValues(t *testing.T) {
	_, err := lang.Compile(lang.Source{Name: "f.pas", Text: "program p;\nprocedure log(var f: text); external;\nbegin end."})
	if err == nil || !strings.Contains(err.Error(), "f.pas:2:11: log cannot be external") {
		t.Errorf("got %v", err)
	}
}
