package frames

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// The model of a context is a copy of every place.
var places = [...]struct{ read, write string }{
	{"GLOBAL", "(SETQ GLOBAL %d)"},
	{"LOCAL", "(SETQ LOCAL %d)"},
	{"(READ-FREE)", "(SET 'FREE %d)"},
	{"(GETPROP 'THING 'KEY)", "(PUTPROP 'THING 'KEY %d)"},
	{"(DEFINED)", "(DE DEFINED () %d)"},
}

// CHURN makes and drops enough contexts for the versions between the kept ones to be pruned.
const helpers = `(DE READ-FREE () FREE)
(DE CHURN () (FOR I FROM 1 TO 150 DO (NEWCONTEXT) (SETQ FREE FREE)) (RECLAIM))
`

// contextProgram is like program, but copies, enters and writes to contexts.
func contextProgram(seed uint64) (text, output string) {
	const slots, steps = 5, 80
	r := rand.New(rand.NewPCG(seed, 73))
	current := new([len(places)]int)
	var kept [slots]*[len(places)]int
	var body, printed strings.Builder
	for i := range kept {
		kept[i] = current
	}
	for _, p := range places {
		fmt.Fprintf(&body, p.write, 0)
	}
	for step := range steps {
		i, j, p := r.IntN(slots), r.IntN(slots), r.IntN(len(places))
		if step%20 == 19 {
			body.WriteString("\n(CHURN)")
		}
		switch r.IntN(6) {
		case 0:
			fmt.Fprintf(&body, "\n(SETA KEPT %d (NEWCONTEXT (ELT KEPT %d)))", i+1, j+1)
			kept[i] = new(*kept[j])
		case 1:
			fmt.Fprintf(&body, "\n(ESWITCH NIL 1 1 (ELT KEPT %d) (ELT KEPT %[1]d))", i+1)
			current = kept[i]
		case 2:
			fmt.Fprintf(&body, "\n"+places[p].write, step)
			current[p] = step
		case 3:
			fmt.Fprintf(&body, "\n(INCONTEXT (ELT KEPT %d) "+places[p].write+")", i+1, step)
			kept[i][p] = step
		case 4:
			fmt.Fprintf(&body, "\n(PRINT (INCONTEXT (ELT KEPT %d) %s))", i+1, places[p].read)
			fmt.Fprintln(&printed, kept[i][p])
		default:
			fmt.Fprintf(&body, "\n(PRINT %s)", places[p].read)
			fmt.Fprintln(&printed, current[p])
		}
	}
	return fmt.Sprintf(helpers+"(DE STEPS (KEPT LOCAL FREE) %s)\n(STEPS (ARRAY %d NIL (CONTEXT)))\n", &body, slots), printed.String()
}
