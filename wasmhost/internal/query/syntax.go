package query

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/internal/wire"
)

// Parse reads the text of a question, as Lisp would. It may be written inside (QUERY …).
func Parse(text string) ([]wire.Value, error) {
	s, open := sexpr.New(text, sexpr.Typed), [][]wire.Value{nil}
	s.Program = true
	for {
		var v wire.Value
		switch token := s.Next(); token {
		case sexpr.End:
			if items := open[0]; len(items) == 1 && headed(&items[0], "QUERY") {
				return items[0].Items[1:], nil
			}
			return open[0], nil
		case sexpr.Open:
			if open = append(open, nil); s.Word != "" {
				open[len(open)-1] = []wire.Value{wire.OfSymbol(s.Word)}
			}
			continue
		case sexpr.Close:
			v, open = listOf(open[len(open)-1], s.Closed.Dotted), open[:len(open)-1]
		case sexpr.Symbol, sexpr.String, sexpr.Integer, sexpr.Octal, sexpr.Float:
			v = atomOf(token, s.Word)
		default:
			return nil, fmt.Errorf("query:%d:%d: %s", s.Line, s.Column, s.Message)
		}
		open[len(open)-1] = append(open[len(open)-1], v)
	}
}

func listOf(items []wire.Value, dotted bool) wire.Value {
	switch last := len(items) - 1; {
	case last < 0:
		return wire.Value{}
	case !dotted:
		return wire.OfList(items...)
	case items[last].Kind == wire.Nil:
		return wire.OfList(items[:last-1]...)
	case items[last].Kind == wire.List || items[last].Kind == wire.Dotted:
		return wire.Value{Kind: items[last].Kind, Items: append(items[:last-1], items[last].Items...)}
	default:
		return wire.Value{Kind: wire.Dotted, Items: append(items[:last-1], items[last])}
	}
}

func atomOf(token sexpr.Token, word string) wire.Value {
	switch {
	case token == sexpr.String:
		return wire.OfString(word)
	case token == sexpr.Float:
		x, _ := strconv.ParseFloat(word, 64) // one that is too large is infinite
		return wire.OfFloat(x)
	case token == sexpr.Integer:
		n, _ := new(big.Int).SetString(word, 10)
		return wire.OfBig(n)
	case token == sexpr.Octal:
		n, _ := new(big.Int).SetString(word[:len(word)-1], 8)
		return wire.OfBig(n)
	case word == "NIL":
		return wire.Value{}
	case word == "T":
		return wire.OfBool(true)
	}
	return wire.OfSymbol(word)
}

// headed reports whether v is a list that starts with a symbol.
func headed(v *wire.Value, symbol string) bool {
	return v.Kind == wire.List && len(v.Items) > 0 && v.Items[0].Kind == wire.Symbol && v.Items[0].Text == symbol
}

func startsWith(v *wire.Value, mark string) bool {
	return v.Kind == wire.Symbol && strings.HasPrefix(v.Text, mark)
}

// show writes a form for a message or a plan, cut short if it is long.
func show(v *wire.Value) string {
	const longest = 200
	text := appendForm(nil, v, longest)
	if len(text) > longest {
		return strings.ToValidUTF8(string(text[:longest]), "") + "…"
	}
	return string(text)
}

func appendForm(text []byte, v *wire.Value, longest int) []byte {
	switch v.Kind {
	case wire.List, wire.Dotted, wire.Array:
		if headed(v, "QUOTE") && len(v.Items) == 2 && len(text) <= longest {
			if quoted := &v.Items[1]; quoted.Kind == wire.Symbol || len(quoted.Items) > 0 {
				text = append(text, '\'')
			}
			return appendForm(text, &v.Items[1], longest)
		}
		text = append(text, '(')
		for i := 0; i < len(v.Items) && len(text) <= longest; i++ {
			if v.Kind == wire.Dotted && i == len(v.Items)-1 {
				text = append(text, " ."...)
			}
			if i > 0 {
				text = append(text, ' ')
			}
			text = appendForm(text, &v.Items[i], longest)
		}
		return append(text, ')')
	case wire.Int, wire.Big:
		return v.Big().Append(text, 10)
	case wire.Float:
		return appendReal(text, v.Float)
	case wire.String:
		return strconv.AppendQuote(text, v.Text[:min(len(v.Text), longest)])
	case wire.Symbol:
		return append(text, v.Text[:min(len(v.Text), longest)]...)
	case wire.True:
		return append(text, 'T')
	default:
		return append(text, "NIL"...)
	}
}

// appendReal adds the shortest text that reads back as x, and not as an integer.
func appendReal(text []byte, x float64) []byte {
	format := byte('f')
	if size := max(x, -x); size != 0 && (size < 1e-6 || size >= 1e21) {
		format = 'e'
	}
	written := strconv.FormatFloat(x, format, -1, 64)
	if !strings.ContainsAny(written, ".eIN") {
		written += ".0"
	}
	return append(text, written...)
}
