// Package source holds what every front end shares: the text of a file,
// places in it, and the errors that point at them.
package source

import (
	"sort"
	"strings"
	"unicode/utf8"
)

// A File is source text in UTF-8 whose lines end in LF.
type File struct {
	Name  string
	Text  string
	lines []int // offset of each line's first byte
}

// NewFile indexes text, which is already decoded.
func NewFile(name, text string) *File {
	lines := []int{0}
	for i := range len(text) {
		if text[i] == '\n' {
			lines = append(lines, i+1)
		}
	}
	return &File{Name: name, Text: text, lines: lines}
}

// A Pos is a byte offset in a file. The zero Pos is nowhere.
type Pos struct {
	File   *File
	Offset int
}

// At returns the place of a byte offset.
func (f *File) At(offset int) Pos { return Pos{f, offset} }

// Line returns the text of line n, counted from 1, or "" if there is none.
func (f *File) Line(n int) string {
	if n < 1 || n > len(f.lines) {
		return ""
	}
	line, _, _ := strings.Cut(f.Text[f.lines[n-1]:], "\n")
	return line
}

// LineColumn counts both from 1, and columns in characters. Nowhere is 0, 0.
func (p Pos) LineColumn() (line, column int) {
	if p.File == nil {
		return 0, 0
	}
	offset := min(p.Offset, len(p.File.Text))
	line = sort.SearchInts(p.File.lines, offset+1)
	return line, utf8.RuneCountInString(p.File.Text[p.File.lines[line-1]:offset]) + 1
}
