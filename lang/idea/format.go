package idea

import (
	"slices"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/layout"
	"github.com/telos/telos/internal/source"
)

// A level is a block, procedure or bracket that is open, as the indexes of tokens.
type level struct {
	opener    int
	bracket   bool
	statement int   // the first token of the statement or item under way, or -1
	tests     []int // its ifs that have no else yet
	clause    int   // its latest if, while or else
}

// Format lays out a file that has no faults.
func Format(file *source.File) (string, error) {
	if _, faults := translate(file, &analysis.Info{}); len(faults) > 0 {
		return "", faults
	}
	s := &scanner{file: file}
	var tokens []layout.Token
	levels, before := []level{{opener: -1, statement: -1}}, [2]string{}
	for {
		t := s.scan()
		for _, c := range s.comments {
			tokens = append(tokens, layout.Token{Start: c.Start, End: c.End, Comment: true})
		}
		if s.comments = nil; t.kind == kindEnd {
			return layout.Print(file.Text, tokens), nil
		}
		placed := levels[len(levels)-1].place(len(tokens), t.kind, before[1])
		placed.Start, placed.End, placed.Space = t.at.Offset, s.offset, spaceBetween(before, t.kind)
		switch t.kind {
		case "begin", "'", "(", "[":
			levels = append(levels, level{opener: len(tokens), bracket: t.kind == "(" || t.kind == "[", statement: -1})
		case "end", "`", ")", "]":
			levels = levels[:len(levels)-1]
		}
		tokens, before = append(tokens, placed), [2]string{before[1], t.kind}
	}
}

// place says where token i goes if it starts a line.
func (l *level) place(i int, kind, previous string) (t layout.Token) {
	switch {
	case kind == "end" || kind == "`" || kind == ")" || kind == "]":
		return layout.Token{Anchor: l.opener, Closes: true}
	case l.statement < 0:
		l.statement, l.tests = i, nil
		if t = (layout.Token{Anchor: l.opener, Under: l.bracket}); l.opener >= 0 {
			t.Indent = layout.Step
		}
	case kind == "else" && len(l.tests) > 0:
		t.Anchor, l.tests = l.tests[len(l.tests)-1], l.tests[:len(l.tests)-1]
	case kind == "begin" && previous != ":=" && !isOperator(previous):
		t.Anchor = l.clause
	case previous == "then" || previous == "else" || previous == "do" || kind == "then" || kind == "do":
		t = layout.Token{Anchor: l.clause, Indent: layout.Step}
	default:
		t = layout.Token{Anchor: l.statement, Indent: 2 * layout.Step, Continues: true}
	}
	switch {
	case kind == "if":
		l.tests, l.clause = append(l.tests, i), i
	case kind == "while" || kind == "else" || l.statement == i:
		l.clause = i
	case kind == ";" || kind == "," && l.bracket:
		l.statement = -1
	}
	return t
}

func isOperator(kind string) bool { return kind == ":=" || operators[kind].function != "" }

func endsOperand(kind string) bool {
	return slices.Contains([]string{kindName, kindNumber, kindText, "true", "false", ")", "]", ".", "`", "end"}, kind)
}

// spaceBetween takes the kinds of the two tokens before one.
func spaceBetween(before [2]string, kind string) layout.Space {
	switch previous := before[1]; {
	case kind == "," || kind == ";" || kind == ")" || kind == "]" || previous == "(" || previous == "[" || previous == "@":
		return layout.None
	case previous == "-" && !endsOperand(before[0]):
		return layout.None
	case (kind == "(" || kind == "[") && endsOperand(previous):
		return layout.None
	case kind == ".":
		return layout.AsWritten
	default:
		return layout.One
	}
}
