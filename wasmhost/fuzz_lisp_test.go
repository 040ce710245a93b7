package wasmhost_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// Any Lisp or IDEA that is accepted ends, fails or meets a limit, and does the
// same compiled as interpreted.
func FuzzLispAndIdea(f *testing.F) {
	for _, text := range []string{
		`(de f (n . r) (if (< n 2) r (f (- n 1) (* n 2.5) r))) (print (f 4))`,
		`(de g (l) (for x in l as i from 1 by 2 when (oddp i) collect (cons i x))) (print (g '(a "b" 3)))`,
		"(defmacro m (a &rest b) `(prog (x) l (setq x ,a) (and x (return ,@b)) (go l))) (print (nlsetq (m 1 (car 2))))",
		`(datatype p (x y)) (de h () (let ((a (array 2 nil (create p x _ 1)))) (add (fetch x of (elt a 1)) 9))) (print (h))`,
		`(de k (n) (for x outof (rptq n (produce (select '(1 2)))) sum x)) (print (k 3)) (print (environ 1))`,
		`(de c (n) (closure (lambda () (setq n (lsh n 40))))) (let ((f (c 3))) (funcall f) (print (apply* f)))`,
	} {
		f.Add(text, false)
	}
	f.Add("new f, v; f := ' formal n; if n < 1 then [n] else f(n - 1) `; v := @f(3)[1]; while v. < 5 do v. := v. + 2; print(v.)", true)
	engine, err := wasmhost.NewEngine(f.Context(), tuning.Eager)
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string, idea bool) {
		program, err := lang.Compile(lang.Source{Name: map[bool]string{false: "f.lisp", true: "f.idea"}[idea], Text: text})
		if err != nil {
			return
		}
		var results [2]strings.Builder
		for i := range results {
			limits := wasmhost.Limits{Memory: 16 << 20, Fuel: 2_000_000, Output: 1 << 16}
			m, err := engine.Start(t.Context(), program, wasmhost.Config{Stdout: &results[i], Interpret: i == 1, Limits: limits})
			if err != nil {
				t.Fatal(err)
			}
			err = errors.Join(m.Run(t.Context()), m.Close(t.Context()))
			switch failure, failed := errors.AsType[*wasmhost.RunError](err); {
			case failed:
				results[i].WriteString(failure.Error())
			case errors.Is(err, wasmhost.ErrFuel), errors.Is(err, wasmhost.ErrMemory), errors.Is(err, wasmhost.ErrOutput):
				return
			case err != nil:
				t.Fatal(err)
			}
		}
		if results[0].String() != results[1].String() {
			t.Errorf("compiled:\n%s\ninterpreted:\n%s", &results[0], &results[1])
		}
	})
}
