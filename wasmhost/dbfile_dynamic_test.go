//go:build !js

package wasmhost_test

import (
	"fmt"
	"testing"
)

func TestGrowingValuesLastInADatabaseFile(t *testing.T) {
	const program = `
Type person = Record name: String Index; %s friends: Array Of person; scores: Table(String, Integer) End;
Var who: person; p: DB->person;
Begin %s End.`
	f := newDatabaseFile(t)
	f.prints("", fmt.Sprintf(program, "", `who.name := 'Åsa '; who.scores['go'] := 3; Append(who.friends, who); Store(who)`))
	f.prints("(name: 'Åsa ', added: '', friends: [(name: 'Åsa ', added: '', friends: [], scores: ['go': 3])], scores: ['go': 3]) true\n",
		fmt.Sprintf(program, "added: String;", `writeln(Find(person[? name: 'Åsa ', added: '' ?])->, Find(person[? name: 'Åsa' ?]) = Nil)`))
}
