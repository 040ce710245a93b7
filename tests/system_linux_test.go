package tests

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/telos/telos/tests/internal/suite"
)

// These tests hold the command to what Linux does with names, modes, signals, terminals and limits.

func TestNamesThatAreNotUTF8(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "caf\xe9")
	suite.Check(t, os.Mkdir(dir, 0o700))
	source := suite.Write(t, filepath.Join(dir, "d\xe9j\xe0.lisp"), `(ASSERT '(A)) (CLOSEF (OPENSTREAM "made" 'OUTPUT))`)
	expect(t, suite.Telos(t, "", "run", source, "--dir", dir, "--db="+filepath.Join(dir, "\xff.db")), 0, "")
	expect(t, suite.Telos(t, "", "build", source, "-o", filepath.Join(dir, "\xfe.wasm")), 0, "")
	for _, name := range []string{"made", "\xff.db", "\xfe.wasm"} {
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			t.Error(err)
		}
	}
}

func TestReplacingASnapshotKeepsItsModeAndLinks(t *testing.T) {
	t.Parallel()
	dir, source := t.TempDir(), suite.File(t, "spin.lisp", "(DO NIL)")
	link, target := filepath.Join(dir, "link"), filepath.Join(dir, "target")
	suite.Check(t, os.Symlink("target", link))
	for _, mode := range []os.FileMode{0, 0o666, 0o600} {
		if mode != 0 {
			suite.Check(t, os.Chmod(target, mode))
		}
		expect(t, suite.Telos(t, "", "run", source, "--fuel", "1000", "--snapshot", link), 4, "", "paused")
		if info, err := os.Lstat(target); err != nil || mode != 0 && info.Mode() != mode {
			t.Errorf("a file of mode %v is now %v, %v", mode, info, err)
		}
	}
}

// A terminal is a pseudo-terminal with a command on it.
type terminal struct {
	*testing.T
	keys, device *os.File
	cmd          *exec.Cmd
}

func onTerminal(t *testing.T, cmd *exec.Cmd) terminal {
	t.Helper()
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		t.Skip(err)
	}
	keys := os.NewFile(uintptr(fd), "keys")
	number, err := unix.IoctlGetInt(fd, unix.TIOCGPTN)
	suite.Check(t, err)
	suite.Check(t, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	suite.Check(t, unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: 50, Col: 200}))
	device, err := os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|unix.O_NOCTTY, 0)
	suite.Check(t, err)
	t.Cleanup(func() { _, _ = keys.Close(), device.Close() })
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.Env = device, device, device, append(cmd.Env, "TERM=xterm")
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	suite.Check(t, cmd.Start())
	return terminal{t, keys, device, cmd}
}

func (p terminal) await(text string) {
	p.Helper()
	suite.Check(p, p.keys.SetReadDeadline(time.Now().Add(time.Minute)))
	var shown []byte
	for buffer := make([]byte, 4096); !bytes.Contains(shown, []byte(text)); {
		n, err := p.keys.Read(buffer)
		if shown = append(shown, buffer[:n]...); err != nil {
			p.Fatalf("the terminal shows %q, and not %q: %v", shown, text, err)
		}
	}
}

func (p terminal) raw() bool {
	modes, err := unix.IoctlGetTermios(int(p.device.Fd()), unix.TCGETS)
	suite.Check(p, err)
	return modes.Lflag&unix.ICANON == 0
}

// enter types text once a line is being edited, and waits for an answer.
func (p terminal) enter(text, answer string) {
	p.Helper()
	for deadline := time.Now().Add(time.Minute); !p.raw() && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	_, err := p.keys.WriteString(text)
	suite.Check(p, err)
	p.await(answer)
}

func (p terminal) status() int {
	_ = p.cmd.Wait()
	return p.cmd.ProcessState.ExitCode()
}

func TestThePrompt(t *testing.T) {
	t.Parallel()
	cmd, cache := suite.Command(t, "repl"), t.TempDir()
	cmd.Env = append(cmd.Env, "TELOS_CACHE="+cache)
	history := suite.Write(t, filepath.Join(cache, "history"), "'"+strings.Repeat("x", 5000)+"\n(PACK* 'AFTER 'LONG)\n")
	p := onTerminal(t, cmd)
	p.await("> ")
	p.enter("\x1b[A\r", "AFTERLONG")
	p.enter("(LIST 'a\t'b (CHCON \"\t\"))\r", "(A B (9))")
	p.enter("(TERPR\t", "(TERPRI")
	suite.Check(t, cmd.Process.Signal(syscall.SIGTERM))
	if status := p.status(); status != 143 || p.raw() {
		t.Errorf("after SIGTERM the status is %d, and the terminal is raw: %v", status, p.raw())
	}
	if kept, err := os.ReadFile(history); bytes.Count(kept, []byte("\n")) != 3 {
		t.Errorf("the history is %.100q, %v", kept, err)
	}
}

func TestAClosedTerminalPausesARun(t *testing.T) {
	t.Parallel()
	snapshot := filepath.Join(t.TempDir(), "paused")
	p := onTerminal(t, suite.Command(t, "run", "--snapshot", snapshot, suite.File(t, "talk.lisp", "(DO (PRINT 'TALKING))")))
	p.await("TALKING")
	suite.Check(t, p.keys.Close())
	if status := p.status(); status != 4 {
		t.Fatalf("the status is %d", status)
	}
	if got := suite.Telos(t, "", "resume", snapshot, "--fuel", "10000"); got.Status != 3 || !strings.Contains(got.Stdout, "TALKING") {
		t.Error(got)
	}
}

func TestRunningOutOfAddressSpace(t *testing.T) {
	t.Parallel()
	for name, text := range map[string]string{
		"heap.lisp": "(SETQ L NIL) (DO (SETQ L (CONS (ARRAY 10000) L)))",
		"host.tel":  "program p; type r = record a: array [1..10000] of Integer end; var x: r; begin while true do Store(x) end.",
	} {
		cmd := suite.Command(t, "run", "--memory", "3GiB", suite.File(t, name, text))
		cmd.Env = append(cmd.Env, "GOMAXPROCS=2") // each thread takes address space
		cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -v 2300000; exec "$0" "$@"`}, cmd.Args...)
		expect(t, suite.Finish(t, cmd), 3, "", "ulimit -v")
	}
}
