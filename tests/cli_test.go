package tests

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/tetratelabs/wazero"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/tests/internal/suite"
)

const (
	hello   = "program hello(output); begin writeln('héllo') end."
	forever = "program forever(output);\nbegin writeln('begun');\n  while true do end."
	flood   = "program flood(output); begin while true do writeln('again') end."
)

func TestExitStatuses(t *testing.T) {
	t.Parallel()
	file := files(t)
	run := func(args ...string) suite.Result { return suite.Telos(t, "", append([]string{"run"}, args...)...) }
	expect(t, run(file("My Hello.PAS", hello)), 0, "héllo\n")
	expect(t, suite.Telos(t, "(PRINT 1)", "run", "--lang", "lisp", "-"), 0, "1\n")
	expect(t, run(file("fails.tel", "program p(output); var n: integer;\nbegin n := 0; write('so far');\n\twrite(1 div n) end.")),
		1, "so far", "fails.tel:3:", "\twrite(1 div n)", "^", "in p (")
	expect(t, run(file("wrong.tel", "program p;\nbegin x := 1;\ny := 2 end.")), 2, "", "wrong.tel:2:7: ", "wrong.tel:3:1: ")
	expect(t, run(file("halts.tel", "program p; begin halt(7) end.")), 7, "")
	expect(t, run(file("halts.tel", "program p; begin halt(256) end.")), 255, "")
	loop := file("forever.tel", forever)
	expect(t, run("--fuel", "1e5", loop), 3, "begun\n", "forever.tel:3:", "fuel limit reached (--fuel 100000)")
	expect(t, run(loop, "--timeout=1s"), 3, "begun\n", "timeout reached (--timeout 1s)")
	expect(t, run("--max-output", "8", file("flood.tel", flood)), 3, "again\nag", "output limit reached (--max-output 8)")
	expect(t, run("--memory", "1KiB", loop), 3, "", "memory limit", "--memory 1KiB")
	huge := file("huge.tel", "program p; type t = array [1..maxint] of real; var q: ^t; begin new(q, 1..1000000000) end.")
	expect(t, run("--memory", "16GiB", huge), 3, "", "memory limit", "at most 4GiB")
}

func TestWrongCalls(t *testing.T) {
	t.Parallel()
	file := files(t)
	program := file("hello.tel", hello)
	for says, args := range map[string][]string{
		"did you mean":         {"rum", program},
		"unknown flag":         {"run", "--fule", "1", program},
		"no such file":         {"run", "absent.tel"},
		"holds no source":      {"run", t.TempDir()},
		"unknown language:":    {"run", file("notes.txt", "")},
		`language "cobol"`:     {"run", "--lang", "cobol", program},
		"come after --":        {"run", program, "input.txt"},
		"in one language":      {"run", program, file("other.idea", "")},
		"such as 4096":         {"run", "--memory", "lots", program},
		"a whole number above": {"run", "--fuel", "0", program},
		"not a folder":         {"run", "--dir", program + ":ro", program},
		"would overwrite":      {"run", "--snapshot", program, program},
		"absent/paused":        {"run", "--snapshot", "absent/paused", program},
		"would be overwritten": {"build", program, "-o", program},
		"not a Telos snapshot": {"resume", program},
		"telos run hello.pas":  {"hello.pas"},
		"not a WebAssembly":    {"run", file("empty.wasm", "")},
		"not made by":          {"run", file("foreign.wasm", "\x00asm\x01\x00\x00\x00")},
		"the limit on source":  {"check", file("huge.lisp", strings.Repeat(" ", lang.MaxSource+1))},
	} {
		expect(t, suite.Telos(t, "", args...), 2, "", says)
	}
}

func TestEveryCommandShowsAnExample(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"run", "repl", "check", "test", "fmt", "debug", "doc", "lsp", "build", "resume", "db", "serve", "version"} {
		if got := suite.Telos(t, "", command, "--help"); got.Status != 0 || !strings.Contains(got.Stdout, "    telos "+command) {
			t.Errorf("%s: %s", command, got)
		}
	}
}

func TestBuild(t *testing.T) {
	t.Parallel()
	file := files(t)
	for name, text := range map[string]string{"a.tel": hello, "b.lisp": `(PRIN1 "héllo") (TERPRI)`, "c.idea": `print("héllo")`} {
		source, module := file(name, text), file(name+".wasm", "old")
		expect(t, suite.Telos(t, "", "check", source), 0, "")
		expect(t, suite.Telos(t, "", "build", source, "-o", module), 0, "")
		suite.Check(t, os.Remove(source))
		expect(t, suite.Telos(t, "", "run", module), 0, "héllo\n")
		data, _ := os.ReadFile(module)
		runtime := wazero.NewRuntimeWithConfig(t.Context(), wazero.NewRuntimeConfigInterpreter())
		if _, err := runtime.CompileModule(t.Context(), data); err != nil {
			t.Errorf("%s is not valid wasm: %v", module, err)
		}
		data[len(data)/3]++
		expect(t, suite.Telos(t, "", "run", file("changed.wasm", string(data))), 2, "", "damaged")
	}
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	t.Parallel()
	inUTF16 := func(text string) string {
		data := []byte{0xff, 0xfe}
		for _, unit := range utf16.Encode([]rune(text)) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		return string(data)
	}
	const source = "program p(input, output); var c: char;\nbegin write('é');\nwhile not eof do if eoln then begin readln; write('|') end else begin read(c); write(c) end end.\n"
	for _, save := range []func(string) string{
		strings.NewReplacer("\n", "\r\n").Replace,
		strings.NewReplacer("\n", "\r", "é", "\xe9").Replace,
		func(text string) string { return "\ufeff" + strings.TrimSuffix(text, "\n") },
		func(text string) string { return text + "\x1a" },
		inUTF16,
	} {
		expect(t, suite.Telos(t, save("café\n\nx\n"), "run", suite.File(t, "p.pas", save(source))), 0, "écafé||x|")
	}
}

func TestSeed(t *testing.T) {
	t.Parallel()
	file := files(t)
	for _, path := range []string{file("a.tel", "program p(output); begin writeln(Random(1000000000)) end."), file("b.lisp", "(PRINT (RAND 1 1000000000))")} {
		first, again, other := suite.Telos(t, "", "run", path), suite.Telos(t, "", "run", path), suite.Telos(t, "", "run", "--seed", "7", path)
		if first.Status != 0 || first != again || first == other {
			t.Errorf("%s, then %s, and with a seed %s", first, again, other)
		}
	}
}

func TestASeedIsDecimal(t *testing.T) {
	t.Parallel()
	path := suite.File(t, "b.lisp", "(PRINT (RAND 1 1000000000))")
	want := suite.Telos(t, "", "run", "--seed", "10", path).Stdout
	expect(t, suite.Telos(t, "", "run", "--seed", "010", path), 0, want)
	expect(t, suite.Telos(t, "", "run", "--seed", "0xA", path), 0, want)
	expect(t, suite.Telos(t, "", "run", "--seed", "ten", path), 2, "", "not a whole number")
}

// begin starts a command, and waits for its first line of output.
func begin(t *testing.T, args ...string) (cmd *exec.Cmd, output io.ReadCloser, finish func() suite.Result) {
	t.Helper()
	cmd = suite.Command(t, args...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	output, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		_, err = bufio.NewReader(output).ReadString('\n')
	}
	suite.Check(t, err)
	return cmd, output, func() suite.Result {
		_ = cmd.Wait()
		return suite.Result{Stderr: stderr.String(), Status: cmd.ProcessState.ExitCode()}
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	t.Parallel()
	_, output, finish := begin(t, "run", suite.File(t, "flood.tel", flood))
	_ = output.Close()
	if got := finish(); got.Stderr != "" || got.Status == 0 {
		t.Error(got)
	}
}

func TestTimeoutEndsABlockedWrite(t *testing.T) {
	t.Parallel()
	_, _, finish := begin(t, "run", "--timeout", "1s", suite.File(t, "flood.tel", flood))
	expect(t, finish(), 3, "", "timeout")
}

func TestInterrupt(t *testing.T) {
	t.Parallel()
	file := files(t)
	program, snapshot := file("forever.tel", forever), file("paused", "old")
	interrupt := func(args ...string) suite.Result {
		cmd, _, finish := begin(t, args...)
		if err := cmd.Process.Signal(os.Interrupt); err != nil {
			t.Skip(err)
		}
		return finish()
	}
	expect(t, interrupt("run", program), 130, "")
	expect(t, interrupt("run", program, "--snapshot", snapshot), 4, "", "interrupted; paused", "telos resume")
	expect(t, suite.Telos(t, "", "resume", "--fuel", "1000", snapshot), 3, "", "forever.tel:3:")
	expect(t, suite.Telos(t, "", "run", snapshot), 2, "", "resume it")
}
