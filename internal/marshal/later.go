package marshal

import (
	"strings"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// A call that is answered later is kept as its message, and may outlive the function that it names.

// ReadHeading reads the start of such a message. It returns the function's name, how many
// arguments follow, and in a typed program the function's declaration.
func ReadHeading(program *image.Image, fs *Funcs, d *Decoder) (name string, count int, declared *image.Signature) {
	count = d.List() - 1
	h := d.Next()
	name = h.Text
	for i := range program.Externals {
		if s := &program.Externals[i]; h.Kind == wire.Int && h.N == int64(i) || h.Kind == wire.String && strings.EqualFold(s.Name, name) {
			name, declared = s.Name, s
			break
		}
	}
	if f := fs.Named([]byte(name)); f != nil {
		name = f.Name
	}
	return name, count, declared
}

// ReadArguments reads the rest of it. An argument that has no form in Go ends the list.
func ReadArguments(d *Decoder, count int, declared *image.Signature) []any {
	args := []any{}
	for i := range count {
		var t *image.Type
		if declared != nil && i < len(declared.Params) {
			t = &d.Types[declared.Params[i].Type]
		}
		v, err := d.Value(t)
		if err != nil {
			break
		}
		args = append(args, v)
	}
	return args
}
