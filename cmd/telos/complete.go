package main

import (
	"context"
	"slices"
	"strings"

	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

func symbolsIn(text string) (words []string) {
	s := sexpr.New(text, sexpr.TableOf(text, false))
	for token := s.Next(); token != sexpr.End; token = s.Next() {
		if token == sexpr.Symbol {
			words = append(words, s.Word)
		}
	}
	return words
}

// libraryNames asks a machine of its own, since the session's is busy reading.
func libraryNames(engine *wasmhost.Engine) []string {
	ctx := context.Background()
	program, err := lang.Compile(lang.Source{Name: "names.lisp", Text: `(PRINT (APROPOS ""))`})
	if err != nil {
		return nil
	}
	var names strings.Builder
	if m, err := engine.Start(ctx, program, wasmhost.Config{Stdout: &names}); err == nil {
		_ = m.Run(ctx) // completion then has fewer names, which is all
		_ = m.Close(ctx)
	}
	return append(symbolsIn(names.String()), strings.Fields(":ABORT :BT :FRAME :HELP :QUIT :RETRY :RETURN :TOP :TRY :UNDO :VARS")...)
}

// complete offers the words that start as the one before the cursor does, in the case being typed.
func complete(line string, cursor int, words []string) (head string, offers []string, tail string) {
	before := string([]rune(line)[:cursor])
	head = strings.TrimRightFunc(before, func(r rune) bool { return !strings.ContainsRune(" ()[]'`,@\""+pastedTab, r) })
	tail = line[len(before):]
	start := before[len(head):]
	upper := strings.ToUpper(start)
	for _, word := range words {
		if start == "" || word != strings.ToUpper(word) || !strings.HasPrefix(word, upper) {
			continue
		}
		if start != upper || start == ":" {
			word = strings.ToLower(word)
		}
		offers = append(offers, word)
	}
	slices.Sort(offers)
	return head, slices.Compact(offers), tail
}
