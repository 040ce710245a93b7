package lower

import (
	"slices"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A home is where a variable lives. Its words are a scalar's value, or else a
// reference to the value.
type home struct {
	reference bool      // it has the words of a reference
	local     bool      // its owner keeps the words in IR variables
	stored    bool      // memory holds its words, or a structure's value
	holder    *variable // the heap frame or block that memory is; nil for static space
	offset    int64
}

// maxCopied is how many words of one routine a closure holds by copying.
const maxCopied = 2

func (v *variable) wordTypes() []ir.Type {
	if v.reference {
		return referenceTypes(v.Type)
	}
	return []ir.Type{irType(v.Type)}
}

// root is what a closure holds to reach v: its words if they never change, or
// else its heap frame. A static variable needs nothing.
func (v *variable) root() *variable {
	if v.stored {
		return v.holder
	}
	return v
}

// house gives each variable a home, and each unit its free variables.
func (l *lowering) house() {
	for _, u := range l.units {
		crowd(u)
	}
	l.houseGlobals(l.unitOf[l.program.Main])
	for _, u := range l.units[1:] {
		l.houseLocals(u)
	}
	l.closeOver()
}

// Every call saves and reloads the live IR variables, so a unit with more than
// maxScalars keeps only the keptScalars that it uses most, lest its code grow as
// calls times variables.
const maxScalars, keptScalars = 32, 12

func crowd(u *unit) {
	scalars := slices.DeleteFunc(slices.Clone(u.declared), func(v *variable) bool {
		return v.Name == "" || v.Ref || v.parameter || v.addressed || v.captured || !isScalar(v.Type)
	})
	if len(scalars) > maxScalars {
		slices.SortStableFunc(scalars, func(a, b *variable) int { return b.weight - a.weight })
		for _, v := range scalars[keptScalars:] {
			v.crowded = true
		}
	}
}

// classify decides what v's own uses demand.
func (l *lowering) classify(v *variable) {
	structured := !isScalar(v.Type)
	// A routine that changes no structure can use its caller's in place of a copy.
	borrowed := v.parameter && structured && !v.assigned && !v.owner.writes && !l.hashed && !l.Debug
	v.reference = v.Ref || types.IsOpen(v.Type) || borrowed || structured && v.Var == v.owner.routine.Result
	if v.reference {
		v.local, v.stored = true, l.Debug && v.Name != ""
		return
	}
	v.stored = structured || v.crowded || v.addressed || v.captured && v.assigned
	v.local = !v.stored
}

func (l *lowering) store(v *variable, in *shape) {
	s, _ := wordsShape(v.wordTypes())
	if !v.reference {
		l.fits(v.Type, v.Pos)
		s = l.shape(v.Type)
	}
	fitted := in.size <= maxSize
	v.stored, v.offset = true, in.add(s)
	if fitted && in.size > maxSize && s.size <= maxSize {
		l.errors.Add(v.Pos, "the variables up to %s are too large: the most is %d bytes in all", v.Name, maxSize)
	}
}

// houseGlobals keeps in IR variables the scalars that only the main program uses.
func (l *lowering) houseGlobals(main *unit) {
	s := headed()
	var stored []*variable
	for _, v := range main.declared {
		if l.classify(v); v.stored || v.captured {
			l.store(v, &s)
			v.local, stored = v.reference, append(stored, v)
		}
	}
	if len(l.errors) > 0 {
		return
	}
	o := l.objectOf(s, "RoleOwned", l.describeViews(main.routine.Name, viewsOf(stored)))
	l.globals = l.module.Object(o.layout, 0, o.size, nil)
	for _, v := range stored {
		v.offset += int64(l.globals)
	}
}

func (l *lowering) houseLocals(u *unit) {
	var stored, copied []*variable
	words, shared := 0, false
	for _, v := range u.declared {
		if v.parameter && u.closed() {
			continue
		}
		switch l.classify(v); {
		case v.stored:
			stored, shared = append(stored, v), shared || v.captured
		case v.captured:
			copied, words = append(copied, v), words+len(v.wordTypes())
		}
	}
	if shared || words > maxCopied {
		stored = append(stored, copied...)
	}
	if len(stored) > 0 || l.Debug && !u.part {
		u.frame, u.busy = l.holder(u), true
		s := headed()
		for _, v := range stored {
			l.store(v, &s)
			v.holder = u.frame
		}
		u.views = addReferences(&s, l.outsiders(u))
		u.frameObject = l.objectOf(s, "RoleOwned", l.describeViews(u.routine.Name, append(viewsOf(stored), u.views...)))
	}
	if u.closed() && !u.part {
		u.block = l.holder(u)
		for i, p := range u.routine.Form.Params {
			l.variables[u.routine.Params[i]].home = home{
				reference: p.ByReference(), stored: true, holder: u.block, offset: l.block(u.routine.Form).offsets[i],
			}
		}
	}
}

func (l *lowering) holder(u *unit) *variable {
	v := l.hidden(u)
	v.local = true
	return v
}

// closeOver finds what each unit needs of those around it, for itself and for
// what it calls.
func (l *lowering) closeOver() {
	type capture struct {
		by   *unit
		root *variable
	}
	const captureUnits = 4
	known := map[capture]bool{}
	var need func(u *unit, root *variable)
	need = func(u *unit, root *variable) {
		if root == nil || root.owner == u || known[capture{u, root}] {
			return
		}
		l.Budget.Spend(captureUnits, u.routine.Pos)
		known[capture{u, root}] = true
		u.free = append(u.free, root)
		for _, caller := range u.callers {
			need(caller, root)
		}
	}
	for _, u := range l.units {
		for _, v := range u.uses {
			need(u, v.root())
		}
		if l.Debug {
			need(u, u.routineUnit().frame)
		}
	}
}

// memory is the place of v's stored words or value.
func (f *function) memory(v *variable) place {
	p := place{offset: v.offset}
	if v.holder != nil {
		p.base = f.words[v.holder][0]
	}
	if v.reference || !v.addressed && (v.holder == nil || v.holder != v.owner.block) {
		p.region = v
	}
	return p
}

// variable is the place that v denotes.
func (f *function) variable(v *variable) place {
	if p, ok := f.places[v]; ok {
		return p
	}
	return f.home(v)
}

// home is variable, but never a for statement's counter.
func (f *function) home(v *variable) place {
	words := f.words[v]
	switch {
	case !v.reference && words != nil:
		return place{register: words[0]}
	case !v.reference:
		return f.memory(v)
	case words == nil:
		words = f.loadWords(f.memory(v), v.wordTypes())
		// A process may outlive what it is bound to.
		if f.features.processes && f.features.disposes && v.owner.routine.Form.Kind == types.Coroutine && v.parameter {
			f.Core("telos.CheckBinding", words[0], words[1])
		}
	}
	return referent(words)
}

// bind gives v its first words.
func (f *function) bind(v *variable, words ...*ir.Var) {
	if v.local {
		f.words[v] = nil
		for i, t := range v.wordTypes() {
			f.words[v] = append(f.words[v], f.Var(t))
			f.Set(f.words[v][i], words[i])
		}
		if !v.reference {
			promise(f.words[v][0], v.Type)
		}
	}
	switch {
	case v.stored && v.reference:
		f.storeWords(f.memory(v), words)
	case v.stored:
		f.storeScalar(f.memory(v), v.Type, words[0])
	}
}

// valueOf loads a hidden variable.
func (f *function) valueOf(v *variable) *ir.Var { return f.loadScalar(f.variable(v), v.Type) }
