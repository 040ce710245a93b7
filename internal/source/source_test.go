package source

import (
	"slices"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for raw, want := range map[string]string{
		"":                             "",
		"\ufeffé\r\nb\rc":              "é\nb\nc",
		"\xff\xfe\xe9\x00\r\x00\n\x00": "é\n",
		"\xfe\xff\x00\xe9\x00b":        "éb",
		"a\x00b\x00":                   "ab",
		"\x00a\x00b":                   "ab",
		"\x93\xe9\x94":                 "“é”",
		"a\r\n\x1a\x1a":                "a\n",
		"#!/usr/bin/env telos\r\na":    "\na",
		"é\x06\r\x06\xff\r\x06\x1a":    "é\x06\r\x06\xff\n\x06\x1a",
	} {
		if got := Decode(raw); got != want {
			t.Errorf("Decode(%q) = %q, want %q", raw, got, want)
		}
	}
}

func TestNearest(t *testing.T) {
	names := slices.Values([]string{"writeln", "write", "Count", "i"})
	for name, want := range map[string]string{"wirteln": "writeln", "COUTN": "Count", "j": "", "total": ""} {
		if got := Nearest(name, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestCaretFollowsTabsAndAccents(t *testing.T) {
	f := NewFile("a.tel", "x\n\té y\n")
	got := (&Error{f.At(6), "here"}).Error()
	if want := "a.tel:2:4: here\n    \té y\n    \t  ^"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestColumnsOfALongLine(t *testing.T) {
	f := NewFile("a.tel", "é\n"+strings.Repeat("é…a", 100))
	column := 0
	for offset := range f.Text[3:] {
		column++
		if line, got := f.At(3 + offset).LineColumn(); line != 2 || got != column {
			t.Fatalf("offset %d is at %d:%d, want 2:%d", offset, line, got, column)
		}
	}
}

func TestExcerptShowsNoControlCharacters(t *testing.T) {
	if got, want := Excerpt("\f\x1b[2J", 2), Excerpt(" \ufffd[2J", 2); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
