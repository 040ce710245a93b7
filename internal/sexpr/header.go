package sexpr

// A file that Interlisp saved is known by its first form: FILECREATED, or in
// Medley's files a DEFINE-FILE-INFO that names a read table and a package.

// TableOf returns the table of a saved file. For any other it returns Interlisp
// if interlisp is set, and else Typed.
func TableOf(text string, interlisp bool) Table {
	s := New(text, Interlisp)
	switch head := s.firstWord(); {
	case hasSuffix(head, "DEFINE-FILE-INFO"):
		if s.findOption("READTABLE") == End || s.Word == "INTERLISP" {
			return Medley
		}
		if s.Word == "XCL" || s.Word == "LISP" {
			return XCL
		}
		return Interlisp
	case head == "FILECREATED" || interlisp:
		return Interlisp
	}
	return Typed
}

// InCommonPackage reports whether a saved file's names are Common Lisp's unless they have
// a prefix. That is so in any package but Interlisp's own, and those that use only it.
func InCommonPackage(text string) bool {
	s := New(text, Interlisp)
	if !hasSuffix(s.firstWord(), "DEFINE-FILE-INFO") {
		return false
	}
	token := s.findOption("PACKAGE")
	common, interlisp := false, false
	for ; token > Fault; token = s.Next() {
		common = common || s.Word == "LISP" || s.Word == "CL"
		interlisp = interlisp || s.Word == "INTERLISP" || s.Word == "IL"
		if s.Inner == nil || s.Inner.Outer == nil {
			return common || !interlisp
		}
	}
	return false
}

// firstWord returns the symbol that heads the text's first list, or "".
func (s *Scanner) firstWord() string {
	if s.Next() == Open && s.Next() == Symbol {
		return s.Word
	}
	return ""
}

// findOption scans the header as far as the first token of an option's value, and returns that or End.
func (s *Scanner) findOption(name string) Token {
	for token := s.Next(); token > Fault && s.Inner != nil; token = s.Next() {
		if token == Symbol && s.Inner.Outer == nil && hasSuffix(s.Word, name) {
			return s.Next()
		}
	}
	return End
}

func hasSuffix(s, suffix string) bool {
	return len(s) >= len(suffix) && s[len(s)-len(suffix):] == suffix
}
