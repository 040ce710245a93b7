package main

import (
	"bytes"
	"errors"
	"io"
	"os"
	"runtime"

	"github.com/peterh/liner"
	"golang.org/x/term"
)

// To the line editor every tab is the key that completes a name. A pasted tab is told
// from that by the text that arrives with it, and the editor is given a blank of a
// rare kind, an en quad, to stand for it.
const pastedTab = "\u2000"

// newEditor returns a line editor that reads standard input through markPastes.
func newEditor() *liner.State {
	keys := os.Stdin
	if runtime.GOOS != "windows" { // there the editor reads the console's events
		if r, w, err := os.Pipe(); err == nil {
			go markPastes(w, keys)
			os.Stdin = r // which is where the editor looks, once
			defer func() { os.Stdin = keys }()
		}
	}
	return liner.NewLiner()
}

func markPastes(editor, keys *os.File) {
	const controlD = "\x04"
	defer editor.Close()
	buffer := make([]byte, 64<<10)
	for {
		n, err := keys.Read(buffer)
		text := bytes.TrimRight(buffer[:n], "\t")
		marked := append(bytes.ReplaceAll(text, []byte("\t"), []byte(pastedTab)), buffer[len(text):n]...)
		if errors.Is(err, io.EOF) && term.IsTerminal(int(keys.Fd())) { // typed while the program ran
			marked, err = []byte(controlD), nil
		}
		if _, failed := editor.Write(marked); err != nil || failed != nil {
			return
		}
	}
}
