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
	marks []int // how many characters start before each multiple of markStep bytes
}

// markStep keeps the time to find a column from growing with its line.
const markStep = 64

// NewFile indexes text, which is already decoded.
func NewFile(name, text string) *File {
	f, characters := &File{Name: name, Text: text, lines: []int{0}, marks: []int{0}}, 0
	for i := range len(text) {
		if text[i] == '\n' {
			f.lines = append(f.lines, i+1)
		}
		if utf8.RuneStart(text[i]) {
			characters++
		}
		if (i+1)%markStep == 0 {
			f.marks = append(f.marks, characters)
		}
	}
	return f
}

// characters counts those that start before an offset.
func (f *File) characters(offset int) int {
	n := f.marks[offset/markStep]
	for i := offset - offset%markStep; i < offset; i++ {
		if utf8.RuneStart(f.Text[i]) {
			n++
		}
	}
	return n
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

// Place undoes LineColumn. What lies beyond a line, or the file, is at its end.
func (f *File) Place(line, column int) Pos {
	if line > len(f.lines) {
		return f.At(len(f.Text))
	}
	line = max(line, 1)
	text := f.Line(line)
	for offset := range text {
		if column--; column <= 0 {
			return f.At(f.lines[line-1] + offset)
		}
	}
	return f.At(f.lines[line-1] + len(text))
}

// LineColumn counts both from 1, and columns in characters. Nowhere is 0, 0.
func (p Pos) LineColumn() (line, column int) {
	if p.File == nil {
		return 0, 0
	}
	offset := min(p.Offset, len(p.File.Text))
	line = sort.SearchInts(p.File.lines, offset+1)
	return line, p.File.characters(offset) - p.File.characters(p.File.lines[line-1]) + 1
}
