package lower

import (
	"encoding/binary"
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A static is an object of one of the run time's struct types, being filled in.
type static struct {
	*layouts
	name string
	at   uint32
}

func (l *layouts) static(name string) static {
	size := uint32(l.number(name + ".size"))
	return l.described(name, l.module.Object(uint32(l.number(name)), 0, size, make([]byte, size-abi.HeaderSize)))
}

func (l *layouts) described(name string, at uint32) static { return static{l, name, at} }

func (s static) set(field string, content []byte) static {
	s.module.Patch(s.at+uint32(s.number(s.name+"."+field)), content)
	return s
}

func (s static) word(field string, n uint32) static { return s.set(field, ir.Words(n)) }

func (s static) long(field string, n int64) static { return s.set(field, longs(n)) }

func (s static) text(field, text string) static { return s.word(field, s.module.String(text)) }

func (s static) flag(field string, on bool) static {
	if on {
		s.set(field, []byte{1})
	}
	return s
}

func longs[N int64 | uint64](list ...N) (out []byte) {
	for _, n := range list {
		out = binary.LittleEndian.AppendUint64(out, uint64(n))
	}
	return out
}

// A fieldList builds the Fields of a descriptor.
type fieldList struct {
	last static
	link string
}

func (s static) fields() *fieldList { return &fieldList{s, "Fields"} }

func (list *fieldList) add(name string) static {
	field := list.last.static("Field").text("Name", name)
	list.last.word(list.link, field.at)
	list.last, list.link = field, "Next"
	return field
}

// descriptor returns the address of t's run-time Type.
func (l *layouts) descriptor(t types.Type) uint32 {
	if at := l.descriptors[t]; at != 0 {
		return at
	}
	d := l.static("Type")
	l.descriptors[t] = d.at
	d.text("Name", t.String()).word("Kind", uint32(l.kind(t)))
	d.word("Size", uint32(l.shape(t).size)).word("Runs", l.runLayout(t)).flag("Attaches", l.attaching.Holds(t))
	d.flag("Unstored", l.unstored.Holds(t)).flag("Dynamic", l.dynamics.Holds(t))
	switch t := t.(type) {
	case *types.Ordinal:
		d.long("Low", t.Low).long("High", t.High)
		d.word("Fields", l.names(t.Host))
	case *types.Array:
		open, _ := openDimensions(t)
		d.word("Index", l.descriptor(t.Index)).word("Elem", l.descriptor(t.Elem))
		d.word("Open", uint32(len(open))).flag("Text", types.IsString(t)).flag("Short", t.Short)
		if t.Of != nil {
			d.word("Holder", l.descriptor(t.Of))
		}
	case *types.Dynamic:
		l.describeDynamic(d, t)
	case *types.Set:
		d.word("Index", l.descriptor(t.Base))
	case *types.File:
		l.heapObject(t.Elem)
		d.word("Elem", l.descriptor(t.Elem)).flag("Text", t.Text)
	case *types.Record:
		l.describeFields(d, t)
	case *types.Pointer:
		l.describeTargets(d, t)
	}
	return d.at
}

// names returns the list that an enumeration shares with its subranges, or 0.
func (l *layouts) names(host *types.Ordinal) uint32 {
	if _, known := l.nameLists[host]; !known {
		for _, name := range slices.Backward(host.Names) {
			l.nameLists[host] = l.static("Field").text("Name", name).word("Next", l.nameLists[host]).at
		}
	}
	return l.nameLists[host]
}

func (l *layouts) kind(t types.Type) int64 {
	name := "Closure"
	switch t := t.(type) {
	case *types.Ordinal:
		switch t.Host {
		case types.Integer, types.Int64:
			name = "Integer"
		case types.Boolean, types.Char:
			name = t.Host.Name
		default:
			name = "Enumeration"
		}
	case *types.Float:
		name = "Real"
	case *types.Array:
		name = "Array"
	case *types.Record:
		name = "Record"
	case *types.Set:
		name = "Set"
	case *types.File:
		name = "File"
	case *types.Dynamic:
		return l.number("KindString") + int64(t.Kind)
	case *types.Pointer:
		return l.number("KindPointer") + int64(t.Space)
	}
	return l.number("Kind" + name)
}

func (l *layouts) describeFields(d static, t *types.Record) {
	list := d.fields()
	fields, variants := map[*types.Field]uint32{}, map[*types.Variant]uint32{}
	var variant func(v *types.Variant) uint32
	variant = func(v *types.Variant) uint32 {
		if v != nil && variants[v] == 0 {
			variants[v] = l.static("Variant").word("Parent", variant(v.Part.Parent)).word("Tag", fields[v.Part.Tag]).
				word("Labels", l.module.Raw(longs(v.Labels...))).word("Count", uint32(len(v.Labels))).at
		}
		return variants[v]
	}
	all := t.AllFields()
	if t.Variants != nil || len(all) > 64 {
		d.flag("Intricate", true)
		l.heapObject(t)
	}
	for i, f := range all {
		fields[f] = list.add(f.Name).word("Number", uint32(i)).word("Type", l.descriptor(f.Type)).word("Offset", uint32(l.offset(t, f))).
			word("Variant", variant(f.Variant)).flag("Bound", f.Bound).flag("Unstored", f.Unstored).at
	}
}

func (l *layouts) describeTargets(d static, t *types.Pointer) {
	list := d.fields()
	for _, target := range t.Targets {
		list.add("").word("Type", l.descriptor(target))
		if t.Space == types.Heap {
			l.heapObject(target)
		}
	}
	if target := t.Target(); target != nil {
		d.word("Elem", l.descriptor(target))
	}
}
