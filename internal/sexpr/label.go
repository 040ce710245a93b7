package sexpr

// Data with a cycle is written with labels: #1=(A . #1#).

// labelEnd returns the offset of the = or # that ends a label at start, or 0.
func labelEnd(text string, start int) int {
	end := skipDigits(text, start+1, '9')
	if end > start+1 && end < len(text) && text[start] == '#' && (text[end] == '=' || text[end] == '#') {
		return end
	}
	return 0
}

// IsLabel reports whether a symbol's name would be read as a label.
func IsLabel(name string) bool { return len(name) > 1 && labelEnd(name, 0) == len(name)-1 }

// label scans what starts with a #.
func (s *Scanner) label() Token {
	start := s.At
	end := labelEnd(s.Text, start)
	switch next := s.peek(end + 1); {
	case end == 0 || end+1 == len(s.Text) && !s.Final: // atom asks for more
	case s.Text[end] == '=' && next == '(' && !s.Program:
		s.open(next, end+2-start, "")
		s.Inner.Label = s.Text[start+1 : end]
		return Open
	case s.Text[end] == '=' && next == '(' && s.Table == Typed:
		s.At = end + 1
		return s.fault("a label belongs in data for READ, not in a program")
	case s.Text[end] == '#' && s.Table.ends(next) && !s.Program:
		s.At, s.Word = end+1, s.Text[start+1:end]
		return s.item(Label)
	}
	return s.item(s.atom())
}
