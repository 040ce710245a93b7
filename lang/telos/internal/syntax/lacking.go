package syntax

import "strings"

// refuseStructure fails at a kind of type that other Pascals have, once it has
// passed the definition, so that the rest of the program is still checked.
func (p *parser) refuseStructure(what string) {
	at := p.here().at
	for open := 0; !p.is(endOfFile, kwBegin) && (open > 0 || !p.is(semicolon)); p.advance() {
		switch {
		case p.is(kwRecord), p.isWord("class", "object", "interface") && p.previous.token == Equal && !p.nextIs(semicolon, kwOf):
			open++
		case p.is(kwEnd), p.is(rightParen) && p.nextIs(semicolon) && p.lookAhead(1).token != kwEnd && p.previous.token == identifier && p.opensClass():
			open--
		}
	}
	p.passedWhole = true
	p.fail(at, lacking, what)
}

// opensClass reports whether the bracket that is about to close is that of class(Parent).
func (p *parser) opensClass() bool {
	before := strings.TrimRight(p.file.Text[:p.previous.start], "( \t\n")
	return len(before) >= len("class") && strings.EqualFold(before[len(before)-len("class"):], "class")
}
