package viewer

import (
	"strconv"
	"strings"

	"github.com/telos/telos/internal/wire"
)

// maxText is about the most bytes that a value is shown in.
const maxText = 240

// A printer writes values as one language does.
type printer struct {
	strings.Builder
	language string
	label    func(name int64) string // or nil, for a value in the database
}

func show(v *wire.Value, language string, label func(int64) string) string {
	p := printer{language: language, label: label}
	p.value(v)
	return strings.ToValidUTF8(p.String(), "\uFFFD")
}

func (p *printer) either(lisp, other string) string {
	if p.language == "lisp" {
		return lisp
	}
	return other
}

func (p *printer) value(v *wire.Value) {
	switch v.Kind {
	case wire.List:
		switch {
		case p.language == "lisp":
			p.items("(", " ", ")", v.Items)
		case p.label == nil:
			p.items("[", ", ", "]", v.Items)
		default:
			p.items("", "", "", v.Items)
		}
	case wire.Dotted:
		last := max(len(v.Items)-1, 0)
		p.items("(", " ", " . ", v.Items[:last])
		p.items("", "", ")", v.Items[last:])
	case wire.Array:
		p.items(p.either("#(", "["), p.either(" ", ", "), p.either(")", "]"), v.Items)
	case wire.Map:
		p.record(v.Items)
	default:
		text := p.atom(v)
		if len(text) > maxText {
			text = text[:maxText] + "…"
		}
		p.WriteString(text)
	}
}

func (p *printer) atom(v *wire.Value) string {
	switch v.Kind {
	case wire.Nil:
		return p.either("NIL", "Nil")
	case wire.False:
		return p.either("NIL", "false")
	case wire.True:
		return p.either("T", "true")
	case wire.Int, wire.Big:
		return v.Big().String()
	case wire.Float:
		text := strconv.FormatFloat(v.Float, 'g', -1, 64)
		if strings.Trim(text, "-0123456789") == "" {
			text += ".0"
		}
		return text
	case wire.String:
		return p.either(strconv.Quote(v.Text), "'"+strings.ReplaceAll(strings.TrimRight(v.Text, "\x00"), "'", "''")+"'")
	case wire.Opaque:
		if p.label != nil {
			return "‹" + p.label(v.Int) + "›"
		}
	}
	return v.Text
}

// items stops at maxText, which also bounds the recursion.
func (p *printer) items(before, between, after string, items []wire.Value) {
	p.WriteString(before)
	for i := range items {
		if i > 0 {
			p.WriteString(between)
		}
		if p.Len() > maxText || before == "" && len(items[i].Items) > 0 && i == 0 {
			p.WriteString("…")
			break
		}
		p.value(&items[i])
	}
	p.WriteString(after)
}

func (p *printer) record(fields []wire.Value) {
	p.WriteString("(")
	for i := 0; i+1 < len(fields); i += 2 {
		if i > 0 {
			p.WriteString(", ")
		}
		if p.Len() > maxText {
			p.WriteString("…")
			break
		}
		p.WriteString(fields[i].Text + ": ")
		p.value(&fields[i+1])
	}
	p.WriteString(")")
}
