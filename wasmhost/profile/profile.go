// Package profile adds up where machines use their fuel, and writes that for go tool pprof.
//
//	var p profile.Profile
//	m, err := engine.Start(ctx, program, wasmhost.Config{Profile: p.Add})
//	…
//	err = p.Write(file)
package profile

import (
	"encoding/binary"
	"io"
	"sync"

	pprof "github.com/google/pprof/profile"

	"github.com/telos/telos/wasmhost"
)

// A Profile is ready when it is zero, and any number of machines may add to it at once.
type Profile struct {
	mu        sync.Mutex
	all       pprof.Profile
	functions map[place]*pprof.Function
	locations map[place]*pprof.Location
	samples   map[string]*pprof.Sample // by the numbers of their locations
	key       []byte
	stack     []*pprof.Location
}

type place struct {
	name, file string
	line       int
}

// What stands for the frames that a deep backtrace leaves out, and for a stack with none of the program's.
var (
	omitted = place{name: "(more frames)"}
	outside = place{name: "(loading and calling)"}
)

// Add is a wasmhost.Config.Profile.
func (p *Profile) Add(frames []wasmhost.Frame, fuel int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.samples == nil {
		p.functions, p.locations, p.samples = map[place]*pprof.Function{}, map[place]*pprof.Location{}, map[string]*pprof.Sample{}
	}
	p.key, p.stack = p.key[:0], p.stack[:0]
	for _, f := range frames {
		if p.push(place{f.Name, f.File, f.Line}); f.Omitted > 0 {
			p.push(omitted)
		}
	}
	if len(frames) == 0 {
		p.push(outside)
	}
	s := p.samples[string(p.key)]
	if s == nil {
		s = &pprof.Sample{Location: append([]*pprof.Location(nil), p.stack...), Value: []int64{0}}
		p.samples[string(p.key)], p.all.Sample = s, append(p.all.Sample, s)
	}
	s.Value[0] += fuel
}

func (p *Profile) push(at place) {
	l := p.locations[at]
	if l == nil {
		whole := place{name: at.name, file: at.file}
		f := p.functions[whole]
		if f == nil {
			f = &pprof.Function{ID: uint64(len(p.all.Function) + 1), Name: at.name, Filename: at.file}
			p.functions[whole], p.all.Function = f, append(p.all.Function, f)
		}
		l = &pprof.Location{ID: uint64(len(p.all.Location) + 1), Line: []pprof.Line{{Function: f, Line: int64(at.line)}}}
		p.locations[at], p.all.Location = l, append(p.all.Location, l)
	}
	p.key, p.stack = binary.AppendUvarint(p.key, l.ID), append(p.stack, l)
}

// Write writes what has been added so far, in pprof's format.
func (p *Profile) Write(w io.Writer) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	// A mapping that claims its names and lines keeps pprof from looking for an executable.
	program := &pprof.Mapping{ID: 1, File: "telos", HasFunctions: true, HasFilenames: true, HasLineNumbers: true}
	for _, l := range p.all.Location {
		l.Mapping = program
	}
	p.all.SampleType, p.all.Mapping = []*pprof.ValueType{{Type: "fuel", Unit: "count"}}, []*pprof.Mapping{program}
	return p.all.Write(w)
}
