// Package image is a program as the host sees it, whether just compiled, built
// into a file or paused: wasm modules, and what memory holds.
package image

import (
	"bytes"

	"github.com/telos/telos/internal/abi"
)

// MaxMemory is the size of a 32-bit address space, less a page so that the size fits one.
const MaxMemory = 1<<32 - 1<<16

// An Image does not change once it is made, so machines share it.
type Image struct {
	// Language is "lisp", "telos" or "idea".
	Language string
	// Modules are instantiated in order. The first is the core.
	Modules [][]byte
	// Data is written into memory, which grows to hold it.
	Data []abi.Segment
	// Memory is the least size of memory, in bytes.
	Memory int64
	// Sources give errors their lines of text.
	Sources []Source
	// Input is the message that the guest receives when its top level starts.
	Input []byte

	// Types are those of a statically typed program's Externals and Entries.
	Types []Type
	// Externals are the Go functions that the program declares.
	Externals []Signature
	// Entries are the routines that Go may call. If Typed, the guest is sent an
	// index into them in place of a name.
	Entries []Signature
	Typed   bool
	// Schema describes the types that the program keeps in the database.
	Schema []byte

	// State is the host's part of a paused machine, and is nil in a program.
	State []byte
}

// WithoutMemory returns m less its Data and State, sharing no bytes with it.
func WithoutMemory(m *Image) *Image {
	c := *m
	c.Data, c.State, c.Modules = nil, nil, nil
	c.Input, c.Schema = bytes.Clone(m.Input), bytes.Clone(m.Schema)
	for _, wasm := range m.Modules {
		c.Modules = append(c.Modules, bytes.Clone(wasm))
	}
	return &c
}

// A Source is a file's name and its decoded text.
type Source struct{ Name, Text string }

// A Program hides an Image from outsiders. lang.Program is defined as one.
type Program struct{ image *Image }

// Seal wraps m.
func Seal(m *Image) *Program { return &Program{m} }

// Of unwraps p.
func Of(p *Program) *Image { return p.image }
