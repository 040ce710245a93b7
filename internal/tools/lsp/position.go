package lsp

import (
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
)

// The protocol counts lines from 0, and columns from 0 in units of UTF-16.

func placeOf(file *source.File, p protocol.Position) source.Pos {
	column, units := 1, 0
	for _, r := range file.Line(int(p.Line) + 1) {
		if units += utf16.RuneLen(r); units > int(p.Character) {
			break
		}
		column++
	}
	return file.Place(int(p.Line)+1, column)
}

func positionOf(at source.Pos) protocol.Position {
	line, _ := at.LineColumn()
	p := protocol.Position{Line: uint32(line - 1)}
	for _, r := range at.File.Text[at.File.Place(line, 1).Offset:min(at.Offset, len(at.File.Text))] {
		p.Character += uint32(utf16.RuneLen(r))
	}
	return p
}

func rangeOf(s analysis.Span) protocol.Range {
	return protocol.Range{Start: positionOf(s.Pos()), End: positionOf(s.File.At(s.End))}
}

// wordAt returns what to underline for a fault: the name at a place, or else one character.
func wordAt(at source.Pos) analysis.Span {
	start := min(at.Offset, len(at.File.Text))
	rest := at.File.Text[start:]
	n := strings.IndexFunc(rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`()[];,.:'"`, r) })
	if n < 0 {
		n = len(rest)
	} else if n == 0 && rest[0] != '\n' {
		_, n = utf8.DecodeRuneInString(rest)
	}
	return analysis.Span{File: at.File, Start: start, End: start + n}
}
