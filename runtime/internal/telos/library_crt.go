package telos

import (
	"github.com/telos/telos/runtime/internal/stream"
	"github.com/telos/telos/runtime/internal/system"
)

//telos:section The terminal

// Crt's routines write escape sequences, but as in Free Pascal only if the console is a terminal.

func escape(sequence string) {
	if system.Terminal() {
		stream.Output().WriteString("\x1b[" + sequence)
	}
}

// ansiColour gives the terminal's number for one of Crt's first eight colours.
func ansiColour(colour int) string { return CharString("04261537"[colour&7]) }

// ClrScr clears the screen, and moves to its top.
//
//telos:builtin Procedure ClrScr
func ClrScr() { escape("H\x1b[2J") }

// ClrEol clears the rest of the line.
//
//telos:builtin Procedure ClrEol
func ClrEol() { escape("K") }

// GotoXY moves to a `column` and a `row` of the screen, each from 1.
//
//telos:builtin Procedure GotoXY(column, row: Integer)
func GotoXY(column, row int) { escape(padded(row, 1) + ";" + padded(column, 1) + "H") }

// TextColor sets the `colour` of what is written next, from Black to White. Those names need uses Crt.
//
//telos:builtin Procedure TextColor(colour: Integer)
func TextColor(colour int) { escape(ChooseString(colour&8 == 0, "3", "9") + ansiColour(colour) + "m") }

// TextBackground sets the `colour` behind what is written next.
//
//telos:builtin Procedure TextBackground(colour: Integer)
func TextBackground(colour int) { escape("4" + ansiColour(colour) + "m") }

// NormVideo goes back to the terminal's own colours.
//
//telos:builtin Procedure NormVideo
func NormVideo() { escape("0m") }

// ReadKey gives the next character of standard input, or #26 at its end. A terminal hands
// on nothing until its line is ended, which reads as #13.
//
//telos:builtin Function ReadKey: Char
func ReadKey() int32 {
	switch c := stream.Input().Get(); c {
	case stream.End:
		return 26
	case '\n':
		return '\r'
	default:
		return c
	}
}
