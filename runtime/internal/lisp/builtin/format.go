package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// FORMAT, after Common Lisp's.

// A formatter obeys one control string.
type formatter struct {
	out       *text.Builder
	control   string
	arguments Value // those not yet used
	latest    Value // the one used last
	column    int   // at which out starts
	stopped   bool  // by ~^, or by an error whose handler returned

	// The directive just read.
	letter     byte
	colon, at  bool
	parameters [4]Value // NIL if omitted; a character is its code
}

//telos:section Text

// Format writes `arguments` as the `control` string says. If `to` is NIL, or is left out, it
// returns the text. If `to` is T or a file it prints the text there, and returns NIL.
// [Formatting](lisp.md#formatting) lists the directives.
//
//telos:builtin FORMAT
//telos:parameters to &optional control &rest arguments
//telos:raises NOT-LIST NOT-NUMBER NOT-STRING FILE FORMAT
//telos:nospread
func Format(arguments Value) Value {
	to := Nil
	if !data.IsString(object.Car(arguments)) {
		to, arguments = object.Car(arguments), object.Cdr(arguments)
	}
	control := object.Car(arguments)
	for !data.IsString(control) {
		control = eval.Raise("NOT-STRING", "not a string", control)
	}
	f := &formatter{out: text.NewBuilder(), control: data.TextOf(control), arguments: object.Cdr(arguments), latest: Nil}
	if to == Nil {
		f.run(0, len(f.control))
		return data.NewString(f.out.Text())
	}
	file := fileArgument(to, true)
	f.column = file.column
	f.run(0, len(f.control))
	file.write(f.out)
	return Nil
}

func (f *formatter) fail(problem string) {
	if !f.stopped {
		eval.Raise("FORMAT", problem+" in the control string", data.NewString(f.control))
	}
	f.stopped = true
}

// next uses up an argument.
func (f *formatter) next() Value {
	if !f.arguments.IsPair() {
		f.fail("there are too few arguments for the directives")
		return 0
	}
	f.latest, f.arguments = f.arguments.Car(), f.arguments.Cdr()
	return f.latest
}

// run obeys a part of the control string.
func (f *formatter) run(from, to int) {
	for from < to && !f.stopped {
		guest.Poll()
		tilde := text.Index(f.control, "~", from)
		if tilde < 0 || tilde >= to {
			f.out.WritePart(f.control, from, to)
			return
		}
		f.out.WritePart(f.control, from, tilde)
		from = f.obey(f.read(tilde, true))
	}
}

// read takes apart the directive at a tilde, and returns where it ends. Unless it
// is to be obeyed, a parameter V uses up no argument.
func (f *formatter) read(tilde int, obeying bool) int {
	f.colon, f.at = false, false
	for i := range len(f.parameters) {
		f.parameters[i] = Nil
	}
	n := 0
	for at := tilde + 1; at < len(f.control) && n < len(f.parameters); at++ {
		guest.Charge(1)
		switch c := f.control[at]; {
		case c >= '0' && c <= '9':
			f.parameters[n] = guest.Int(min(int64(f.number(n, 0))*10+int64(c-'0'), maxWidth))
		case c == '\'' && at+1 < len(f.control):
			f.parameters[n] = guest.Int(int64(text.CharacterCode(f.control, at+1)))
			at = text.NextCharacter(f.control, at+1) - 1
		case c|0x20 == 'v':
			if obeying {
				f.parameters[n] = parameterOf(f.next())
			}
		case c == ',':
			n++
		case c == ':':
			f.colon = true
		case c == '@':
			f.at = true
		default:
			if f.letter = c; c >= 'a' && c <= 'z' {
				f.letter = c - 'a' + 'A'
			}
			return at + 1
		}
	}
	f.fail("a directive is malformed")
	f.letter = '~'
	return len(f.control)
}

// maxWidth bounds a parameter; it is also the greatest code of a character.
const maxWidth = 0x10FFFF

func parameterOf(v Value) Value {
	if data.IsString(v) || guest.Is[*object.Symbol](v) {
		return Chcon1(v)
	}
	if v == Nil {
		return Nil
	}
	return guest.Int(min(max(data.SmallArgument(v), 0), maxWidth))
}

func (f *formatter) number(i, otherwise int) int {
	if f.parameters[i] == Nil {
		return otherwise
	}
	return int(f.parameters[i].Int())
}

// obey does what the directive just read says, and returns where to go on.
func (f *formatter) obey(end int) int {
	switch f.letter {
	case 'A', 'C':
		f.pad(Princ(f.next()), f.number(0, 0), f.number(3, ' '), f.at)
	case 'S':
		f.pad(readableText(f.next()), f.number(0, 0), f.number(3, ' '), f.at)
	case 'D':
		f.integer(10)
	case 'B':
		f.integer(2)
	case 'O':
		f.integer(8)
	case 'X':
		f.integer(16)
	case 'F':
		f.decimal(f.number(0, 0), f.number(1, -1), ' ')
	case '$':
		f.decimal(f.number(2, 0), f.number(0, 2), f.number(3, ' '))
	case 'P':
		f.plural()
	case '%':
		f.repeat('\n', f.number(0, 1))
	case '&':
		f.repeat('\n', f.number(0, 1)-1+min(f.currentColumn(), 1))
	case '~':
		f.repeat('~', f.number(0, 1))
	case 'T':
		f.repeat(' ', max(f.number(0, 1)-f.currentColumn(), 1))
	case '*':
		f.next()
	case '^':
		f.stopped = f.stopped || !f.arguments.IsPair()
	case '\n':
		for end < len(f.control) && (f.control[end] == ' ' || f.control[end] == '\t') {
			end++
		}
	case '{':
		return f.iterate(end)
	case '[':
		return f.choose(end)
	default:
		f.fail("the directive ~" + f.control[end-1:text.NextCharacter(f.control, end-1)] + " is unknown or out of place")
	}
	return end
}

// sectionEnd returns the tilde of the directive that ends the section at an offset: a
// closing bracket or a ~; that is not within other brackets. That is the directive last read.
func (f *formatter) sectionEnd(at int, closing byte) int {
	depth := 0
	for tilde := text.Index(f.control, "~", at); tilde >= 0; tilde = text.Index(f.control, "~", at) {
		guest.Poll()
		at = f.read(tilde, false)
		switch {
		case depth == 0 && (f.letter == closing || f.letter == ';' && closing == ']'):
			return tilde
		case f.letter == '{' || f.letter == '[':
			depth++
		case f.letter == '}' || f.letter == ']':
			depth--
		}
	}
	f.fail("a bracket is not closed")
	return len(f.control)
}

// iterate is ~{…~}, over the next argument's items, or with @ over all the arguments left.
func (f *formatter) iterate(start int) int {
	rest := Nil
	if !f.at {
		items := listArgument(data.AsList(f.next()))
		rest, f.arguments = f.arguments, items
	}
	end := f.sectionEnd(start, '}')
	for n := 0; f.arguments.IsPair() && !f.stopped; n++ {
		before := f.arguments
		object.CountStep(n, before)
		f.run(start, end)
		if f.arguments == before {
			f.fail("~{ uses up none of its items")
		}
	}
	if end == len(f.control) {
		return end
	}
	f.arguments, f.stopped = rest, false
	return f.read(end, false)
}

// choose is ~[…~;…~], which takes the section that the next argument numbers from 0. With a
// colon it takes the first for NIL and else the second; with @, its one section unless that is NIL.
func (f *formatter) choose(start int) int {
	before, wanted := f.arguments, int64(0)
	switch v := f.next(); {
	case f.colon && asTest(v) != Nil, f.at && asTest(v) == Nil:
		wanted = 1
	case f.at:
		f.arguments = before
	case !f.colon:
		wanted = data.SmallArgument(v)
	}
	for chosen, isDefault := false, false; !f.stopped; wanted-- {
		end := f.sectionEnd(start, ']')
		if !f.stopped && (wanted == 0 || isDefault && !chosen) {
			chosen = true
			f.run(start, end)
		}
		start = f.read(end, false)
		if isDefault = f.colon; f.letter == ']' {
			break
		}
	}
	return start
}
