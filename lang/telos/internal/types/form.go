package types

// A RoutineKind is the word that a routine's heading starts with.
type RoutineKind int

// The kinds of routine. A Handler is the statement after an event's name.
const (
	Procedure RoutineKind = iota
	Function
	Coroutine
	Overseer
	MatchRoutine
	Team
	Handler
)

// A Mode is how a parameter is passed.
type Mode int

// Var and ReadOnly parameters are both references.
const (
	Value Mode = iota
	Var
	ReadOnly
)

// A Form is a routine's kind, parameters and result. As the type of a
// parameter it stands for Pascal's routine parameter, a closure.
type Form struct {
	Named
	Kind     RoutineKind
	Params   []*Param
	Result   Type // of a function
	Matching Type // of a matchroutine
}

// A Param is one formal parameter.
type Param struct {
	Name    string
	Type    Type
	Mode    Mode
	Section int // which of the list's sections declared it
}

// ByReference reports whether a record of parameters holds a reference for p, not its value.
func (p *Param) ByReference() bool { return p.Mode != Value || IsOpen(p.Type) }

// RoutineParam returns the first parameter that is a routine, or nil.
func (f *Form) RoutineParam() *Param {
	for _, p := range f.Params {
		if _, routine := p.Type.(*Form); routine {
			return p
		}
	}
	return nil
}

// NewParameterRecord makes the type Parameters Of f, for a form that has no RoutineParam.
func NewParameterRecord(f *Form) *Record {
	r := &Record{Form: f, Fields: []*Field{{Name: "Routine", Type: PointerTo(Routine, f)}}}
	for _, p := range f.Params {
		r.Fields = append(r.Fields, &Field{Name: p.Name, Type: p.Type, Bound: p.ByReference()})
	}
	return r
}
