package hosts

import (
	"fmt"

	"github.com/dop251/goja"
)

// JSON is parsed and written by goja itself.
const serveJS = "\nfunction serve(text) { return JSON.stringify(decide(JSON.parse(text))) }"

type jsScript struct {
	program *goja.Program
	vm      *goja.Runtime
}

func loadJS(source string) (Script, error) {
	program, err := goja.Compile("rules.js", source+serveJS, false)
	if err != nil {
		return nil, err
	}
	return startJS(program)
}

func startJS(program *goja.Program) (*jsScript, error) {
	vm := goja.New()
	if err := vm.Set("host", identity); err != nil {
		return nil, err
	}
	_, err := vm.RunProgram(program)
	return &jsScript{program, vm}, err
}

func (s *jsScript) call(name string, args ...goja.Value) (goja.Value, error) {
	f, ok := goja.AssertFunction(s.vm.Get(name))
	if !ok {
		return nil, fmt.Errorf("%s is not a function", name)
	}
	return f(nil, args...)
}

func (s *jsScript) Serve(request []byte) ([]byte, error) {
	v, err := s.call("serve", s.vm.ToValue(string(request)))
	if err != nil {
		return nil, err
	}
	return []byte(v.String()), nil
}

func (s *jsScript) ServeFresh(request []byte) ([]byte, error) {
	fresh, err := startJS(s.program)
	if err != nil {
		return nil, err
	}
	return fresh.Serve(request)
}

func (s *jsScript) Call(name string, a, b int) (int64, error) {
	v, err := s.call(name, s.vm.ToValue(a), s.vm.ToValue(b))
	if err != nil {
		return 0, err
	}
	return v.ToInteger(), nil
}

func (s *jsScript) Close() {}
