package types

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// Format writes a value of t as a program would.
func (t *Ordinal) Format(v int64) string {
	switch names := t.Host.Names; {
	case v >= 0 && v < int64(len(names)):
		return names[v]
	case t.Host == Char && v >= ' ' && v <= '~':
		return "'" + string(rune(v)) + "'"
	case t.Host == Char:
		return fmt.Sprintf("chr(%d)", v)
	}
	return strconv.FormatInt(v, 10)
}

func (t *Ordinal) String() string {
	switch {
	case t.Name != "":
		return t.Name
	case t.Host == t:
		return "(" + t.Format(t.Low) + ", …)"
	}
	return t.Format(t.Low) + ".." + t.Format(t.High)
}

func (t *Float) String() string { return t.Name }

func (t *Array) String() string {
	switch {
	case t.Name != "":
		return t.Name
	case t.Family != nil && t.Open:
		return t.Family.String() + "*"
	case t.Family != nil:
		return t.Family.String() + "[" + t.Index.String() + "]"
	case t.Open:
		return packed(t.Packed) + "array [..: " + t.Index.String() + "] of " + t.Elem.String()
	}
	return packed(t.Packed) + "array [" + t.Index.String() + "] of " + t.Elem.String()
}

func (t *Record) String() string {
	if t.Name == "" && t.Form != nil {
		return "Parameters Of " + t.Form.String()
	}
	return cmp.Or(t.Name, packed(t.Packed)+"record")
}

func (t *Set) String() string {
	if t.Name != "" {
		return t.Name
	}
	return packed(t.Packed) + "set of " + t.Base.String()
}

func (t *File) String() string {
	if t.Name != "" {
		return t.Name
	}
	return "file of " + t.Elem.String()
}

func (p *Pointer) String() string {
	if p.Name != "" {
		return p.Name
	}
	names := make([]string, len(p.Targets))
	for i, t := range p.Targets {
		names[i] = t.String()
	}
	return p.Space.Describe(names)
}

// Describe writes the type of a pointer into s, given the names of its targets.
func (s Space) Describe(targets []string) string {
	prefix := [...]string{"->", "DB->", "DBC->", "Pattern Matching ", "RoutineRef ", "ProcessRef ", "", ""}
	return prefix[s] + cmp.Or(strings.Join(targets, " Or "), "Any")
}

func (f *Form) String() string { return cmp.Or(f.Name, f.Kind.String()) }

func (k RoutineKind) String() string {
	return [...]string{"procedure", "function", "coroutine", "overseer", "matchroutine", "team", "handler"}[k]
}

func packed(is bool) string {
	if is {
		return "packed "
	}
	return ""
}
