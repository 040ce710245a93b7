package hosts

import (
	"encoding/json"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/vm"
)

// An exprScript is one expression, whose variables are the request's keys.
type exprScript struct{ program *vm.Program }

func loadExpr(source string) (Script, error) {
	program, err := expr.Compile(source)
	return exprScript{program}, err
}

func (s exprScript) Serve(request []byte) ([]byte, error) {
	var document map[string]any
	if err := json.Unmarshal(request, &document); err != nil {
		return nil, err
	}
	v, err := expr.Run(s.program, document)
	if err != nil {
		return nil, err
	}
	return json.Marshal(v)
}

// ServeFresh is Serve, since an expression has no state.
func (s exprScript) ServeFresh(request []byte) ([]byte, error) { return s.Serve(request) }

func (s exprScript) Close() {}
