package viewer

import (
	"github.com/telos/telos/internal/inspect"
	"github.com/telos/telos/internal/wire"
)

// Answer reads the guest's answer to a debugger's question.
func Answer(message wire.Value, language string) (a inspect.Answer) {
	for _, item := range message.Items {
		switch r := record(item.Items); len(r) {
		case 0:
			a.Total = int(item.Int)
		case 3:
			value := show(&r[1], language, func(int64) string { return "" })
			a.Parts = append(a.Parts, inspect.Part{Name: r.text(0), Value: value, Opens: r[2].Kind == wire.True})
		default:
			a.Parts = append(a.Parts, inspect.Part{Name: r.text(0), Opens: true, File: r.at(1).Text, Line: int(r.int(2)), Column: int(r.int(3))})
		}
	}
	return a
}
