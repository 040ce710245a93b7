package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// A keyboard is a machine's console, with line editing. Whatever the program has
// written since its last line end is the prompt.
type keyboard struct {
	editor   *liner.State
	cooked   liner.ModeApplier // the terminal's modes while the program runs,
	raw      liner.ModeApplier // and while a line is edited
	typed    bytes.Buffer
	answered atomic.Bool
	signals  chan<- os.Signal // takes a Ctrl-C typed while a program reads
	broken   chan struct{}    // holds back that line until the machine is set to break

	library func() []string
	words   []string // from the files and from what has been typed

	mu     sync.Mutex
	prompt []byte
}

// isExecutive tells the prompt of the executive, or of a break, from a program's own.
func isExecutive(prompt string) bool { return strings.TrimLeft(prompt, "0123456789") == "> " }

// newKeyboard returns nil unless a person is at the console.
func newKeyboard(engine *wasmhost.Engine, sources []lang.Source) *keyboard {
	if !term.IsTerminal(int(os.Stdin.Fd())) || !term.IsTerminal(int(os.Stdout.Fd())) || !liner.TerminalSupported() {
		return nil
	}
	k := &keyboard{library: sync.OnceValue(func() []string { return libraryNames(engine) })}
	for _, s := range sources {
		k.words = append(k.words, symbolsIn(s.Text)...)
	}
	return k
}

func (k *keyboard) open(signals chan<- os.Signal) {
	k.answered.Store(true)
	k.signals, k.broken = signals, make(chan struct{})
	fmt.Println("Telos Lisp. Type a form, :help for the commands, or Ctrl-D to leave.")
	k.cooked, _ = liner.TerminalMode() // it is known to be a terminal
	k.editor = newEditor()
	k.raw, _ = liner.TerminalMode()
	k.editor.SetCtrlCAborts(true)
	k.editor.SetMultiLineMode(true)
	k.editor.SetTabCompletionStyle(liner.TabPrints)
	k.editor.SetWordCompleter(func(line string, at int) (string, []string, string) {
		return complete(line, at, slices.Concat(k.library(), k.words))
	})
	_ = k.cooked.ApplyMode()
	if history, err := os.ReadFile(historyFile()); err == nil {
		for line := range strings.Lines(string(history)) { // the editor's own reader gives up at a long line
			k.editor.AppendHistory(strings.TrimRight(strings.ToValidUTF8(line, "?"), "\r\n"))
		}
	}
}

func (k *keyboard) close() {
	var history bytes.Buffer
	if _, err := k.editor.WriteHistory(&history); err == nil && historyFile() != "" {
		_ = os.MkdirAll(filepath.Dir(historyFile()), 0o700)
		_ = os.WriteFile(historyFile(), history.Bytes(), 0o600)
	}
	_ = k.editor.Close()
}

// interrupt reports whether to open a break. If no line has been read since the
// last Ctrl-C, that one's break has not opened, and this one ends the session.
func (k *keyboard) interrupt() bool {
	fmt.Println()
	select {
	case <-k.broken:
		return true
	case <-time.After(10 * time.Millisecond):
		return k.answered.Swap(false)
	}
}

func historyFile() string {
	if cacheDir() == "" {
		return ""
	}
	return filepath.Join(cacheDir(), "history")
}

func (k *keyboard) Write(data []byte) (int, error) {
	const longest = 200
	k.mu.Lock()
	defer k.mu.Unlock()
	if end := bytes.LastIndexByte(data, '\n'); end >= 0 {
		k.prompt = append(k.prompt[:0], data[end+1:]...)
	} else if len(k.prompt) < longest {
		k.prompt = append(k.prompt, data...)
	}
	return os.Stdout.Write(data)
}

func (k *keyboard) Read(data []byte) (int, error) {
	if k.typed.Len() == 0 {
		k.mu.Lock()
		prompt := string(k.prompt)
		k.prompt = nil
		k.mu.Unlock()
		text, err := k.entry(prompt)
		k.answered.Store(true)
		switch {
		case errors.Is(err, io.EOF) && prompt != "> " && isExecutive(prompt):
			fmt.Println()
			text = ":abort"
		case err != nil:
			fmt.Println()
			return 0, err
		}
		k.typed.WriteString(text + "\n")
	}
	return k.typed.Read(data)
}

// entry takes a line, or for the executive as many as make whole forms. Ctrl-C starts again.
func (k *keyboard) entry(prompt string) (string, error) {
	_ = k.raw.ApplyMode()
	defer func() { _ = k.cooked.ApplyMode() }()
	forms := isExecutive(prompt)
	var lines []string
	for {
		shown := prompt
		if len(lines) > 0 {
			shown = strings.Repeat(".", len(prompt)-1) + " "
		}
		fmt.Print("\r") // the editor writes the prompt again
		line, err := k.editor.Prompt(shown)
		line = strings.ReplaceAll(line, pastedTab, "\t")
		switch {
		case errors.Is(err, liner.ErrInvalidPrompt):
			fmt.Println()
			prompt = ""
		case errors.Is(err, liner.ErrPromptAborted) && !forms:
			k.signals <- os.Interrupt
			k.broken <- struct{}{}
			return "", nil
		case errors.Is(err, liner.ErrPromptAborted):
			lines = nil
		case err != nil:
			return "", err
		case !forms:
			return line, nil
		default:
			lines = append(lines, line)
			if text, whole := k.gather(lines); whole {
				return text, nil
			} else if text == "" {
				lines = nil
			}
		}
	}
}

// gather joins lines, and keeps them in the history once they make whole forms.
// It gives no text if they hold nothing but blanks and comments.
func (k *keyboard) gather(lines []string) (text string, whole bool) {
	text = strings.Join(lines, "\n")
	s := sexpr.New(text+"\n", sexpr.Typed)
	s.Final = false
	tokens := 0
	for s.Next() != sexpr.More {
		tokens++
	}
	switch {
	case s.Inner != nil || s.At < len(s.Text):
		return text, false
	case tokens == 0:
		return "", false
	case strings.Contains(text, ";"): // a comment would swallow the lines after it
		for _, line := range lines {
			k.remember(line)
		}
	default:
		unindented := []string{lines[0]}
		for _, line := range lines[1:] {
			unindented = append(unindented, strings.TrimSpace(line))
		}
		k.remember(strings.Join(unindented, " "))
	}
	k.words = append(k.words, symbolsIn(text)...)
	return text, true
}

func (k *keyboard) remember(line string) {
	k.editor.AppendHistory(strings.ReplaceAll(line, "\t", pastedTab))
}
