package session

import (
	"fmt"
	"strings"
	"testing"

	"github.com/telos/telos/internal/tools/debugger"
	"github.com/telos/telos/wasmhost"
)

// A page follows replies as the playground's does.
type page struct {
	*testing.T
	session *Session
	pieces  []debugger.Piece
	Reply
}

func startPage(t *testing.T, name, text string, lines ...int) *page {
	t.Helper()
	engine, err := wasmhost.NewEngine(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	p := &page{T: t, session: New(engine)}
	t.Cleanup(func() {
		p.session.replace(nil)
		_ = engine.Close(t.Context())
	})
	var breakpoints []Breakpoint
	for _, line := range lines {
		breakpoints = append(breakpoints, Breakpoint{name, line})
	}
	p.send(Request{Command: Start, Then: Continue, Breakpoints: breakpoints, Program: Program{Sources: []Source{{name, []byte(text)}}, Debug: true}})
	return p
}

func (p *page) send(q Request) {
	p.Helper()
	for p.State = debugger.Running; p.State == debugger.Running; q = (Request{Command: Advance}) {
		if p.Reply, _ = p.session.Handle(q, nil); p.Refusal+p.Report != "" {
			p.Fatal(p.Refusal + p.Report)
		}
		p.pieces = append(p.pieces[:p.Keep], p.Output...)
	}
}

// everything returns all that the user can see.
func (p *page) everything() string {
	p.Helper()
	p.send(Request{Command: Look})
	var b strings.Builder
	for _, piece := range p.pieces {
		b.Write(piece.Bytes)
	}
	return fmt.Sprintf("%s\nstep %d, fuel %d\n%+v", &b, p.Step, p.Fuel, *p.View)
}

// Going back shows just what going forward did, even far into a run that has read
// input, drawn random numbers and been preempted.
func TestBackRetracesSteps(t *testing.T) {
	for name, text := range map[string]string{
		"a.tel": `program a; var i, n, sum: integer; begin readln(n);
for i := 1 to n do begin sum := (sum + random(9)) mod 999; if i mod 99999 = 0 then writeln(sum) end;
writeln(sum);
readln(n); for i := 1 to n do writeln(i) end.`,
		"a.lisp": `(SETQ SUM 0) (SETQ N (QUOTIENT (READ) 15))
(DE ADD () (FOR I TO N DO (SETQ SUM (+ SUM (RAND 1 9))))) (SETQ P (PROCESS '(ADD))) (ADD) (JOIN P)
(PRINT SUM)
(FOR I TO (READ) DO (PRINT I))`,
	} {
		t.Run(name, func(t *testing.T) {
			p := startPage(t, name, text, 3)
			p.send(Request{Command: Input, Typed: []byte("900000\n")})
			if p.State != debugger.Paused || p.Step < 400_000 {
				t.Fatalf("%s at step %d, which is too soon for several checkpoints", p.State, p.Step)
			}
			var seen []string
			for range 8 {
				seen = append(seen, p.everything())
				if p.send(Request{Command: Step}); p.State == debugger.Waiting {
					p.send(Request{Command: Input, Typed: []byte("5\n")})
				}
			}
			for i := range seen {
				p.send(Request{Command: Back})
				if got, want := p.everything(), seen[len(seen)-1-i]; got != want {
					t.Fatalf("going back gave\n%s\nbut going forward gave\n%s", got, want)
				}
			}
			if p.send(Request{Command: Continue}); p.State != debugger.Ended || !strings.Contains(p.everything(), "5\n\nstep") {
				t.Errorf("%s, with %s", p.State, p.everything())
			}
		})
	}
}

func TestBackInASnapshotReadsTheSameClock(t *testing.T) {
	p := startPage(t, "a.lisp", "(SETQ N 0)\n(SETQ N (CLOCK))\n(PRINT N)\n(PRINT 'END)", 2)
	_, snapshot := p.session.Handle(Request{Command: Snapshot}, nil)
	if reply, _ := p.session.Handle(Request{Command: Open}, snapshot); reply.Refusal != "" {
		t.Fatal(reply.Refusal)
	}
	p.send(Request{Command: SetBreakpoints, Breakpoints: []Breakpoint{{"a.lisp", 4}}})
	p.send(Request{Command: Continue})
	want := p.everything()
	p.send(Request{Command: Step})
	if p.send(Request{Command: Back}); p.everything() != want {
		t.Errorf("going back gave\n%s\nbut going forward gave\n%s", p.everything(), want)
	}
}

func TestBreakpointStopsOnceEachTimeRound(t *testing.T) {
	p := startPage(t, "a.lisp", "(FOR I TO 3 DO\n(PRINT (+ (* I I) 1)))", 2)
	stops := 0
	for ; p.State == debugger.Paused; p.send(Request{Command: Continue}) {
		stops++
	}
	if stops != 3 {
		t.Errorf("stopped %d times", stops)
	}
}

func TestNoStepBeforeTheFirst(t *testing.T) {
	p := startPage(t, "a.idea", "print(1)", 1)
	if reply, _ := p.session.Handle(Request{Command: Back}, nil); p.CanBack || reply.Refusal == "" || reply.State != debugger.Paused {
		t.Errorf("going back gave %+v", reply)
	}
}

func TestSnapshotHoldsInputThatWasTypedAhead(t *testing.T) {
	p := startPage(t, "a.lisp", "(PRINT (READ))\n(PRINT (LIST (READ) (READ)))", 2)
	p.send(Request{Command: Input, Typed: []byte("1\n")})
	p.send(Request{Command: Input, Typed: []byte("2\n")})
	p.send(Request{Command: EndInput, Typed: []byte("3\n")})
	_, snapshot := p.session.Handle(Request{Command: Snapshot}, nil)
	if reply, _ := p.session.Handle(Request{Command: Open}, snapshot); reply.Refusal != "" {
		t.Fatal(reply.Refusal)
	}
	if p.send(Request{Command: Continue}); p.State != debugger.Ended || !strings.HasPrefix(p.everything(), "(2 3)\n") {
		t.Errorf("the run is %s, with %s", p.State, p.everything())
	}
}
