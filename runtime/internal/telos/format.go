package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/text"
)

// A formatter goes through the pattern of a Format, and the record of its values.
type formatter struct {
	pattern string
	at      int
	record  *Type
	next    *Field // the value that is due
	object  guest.Ref
	offset  uint32
}

// Format fills in a pattern from the fields of the record of type t at a place.
func Format(pattern string, t *Type, object guest.Ref, offset uint32) string {
	f, b := &formatter{pattern: pattern, record: t, next: t.Fields, object: object, offset: offset}, text.NewBuilder()
	for percent := text.Index(pattern, "%", 0); percent >= 0; percent = text.Index(pattern, "%", f.at) {
		guest.Poll()
		b.WritePart(pattern, f.at, percent)
		f.at = percent + 1
		b.Write(f.directive())
	}
	b.WritePart(pattern, f.at, len(pattern))
	return b.Text()
}

//telos:noreturn
func (f *formatter) fail(problem string) {
	RaiseAs(convertError, "the format "+quoted(f.pattern)+" "+problem)
}

func (f *formatter) accept(c byte) bool {
	found := f.at < len(f.pattern) && f.pattern[f.at] == c
	if found {
		f.at++
	}
	return found
}

// take returns the next value, whose kind must be this one, or be Integer for a real.
func (f *formatter) take(kind int32) *Field {
	field := f.next
	if field == nil {
		f.fail("needs more values")
	}
	if found := field.Type.Kind; found != kind && kind != KindString && (kind != KindReal || found != KindInteger) {
		f.fail("cannot take value " + decimal(int64(field.Number+1)) + ", which is " + abridged(Show(field.Type, f.object, f.offset+field.Offset)))
	}
	f.next = field.Next
	return field
}

func (f *formatter) integer(field *Field) int64 {
	return field.Type.load(uint32(f.object) + f.offset + field.Offset)
}

// number reads a width or a precision, which * takes from the values; or gives -1.
func (f *formatter) number() int {
	const most = 1 << 20
	if f.accept('*') {
		return int(min(max(f.integer(f.take(KindInteger)), 0), most))
	}
	n := -1
	for ; f.at < len(f.pattern) && f.pattern[f.at]-'0' < 10; f.at++ {
		guest.Charge(1)
		n = min(10*max(n, 0)+int(f.pattern[f.at]-'0'), most)
	}
	return n
}

// directive = "%" | [index ":"] ["-"] [width] ["." precision] letter
func (f *formatter) directive() string {
	if f.accept('%') {
		return "%"
	}
	width := f.number()
	if f.accept(':') {
		for f.next = f.record.Fields; f.next != nil && int(f.next.Number) < width; {
			f.next = f.next.Next
		}
		width = f.number()
	}
	left, precision := f.accept('-'), -1
	if left {
		width = f.number()
	}
	if f.accept('.') {
		precision = max(f.number(), 0)
	}
	if f.at == len(f.pattern) {
		f.fail("ends without a letter")
	}
	f.at++
	s := f.convert(f.pattern[f.at-1]|' ', precision)
	if left {
		return PadRight(s, width)
	}
	return PadLeft(s, width)
}

func (f *formatter) convert(letter byte, precision int) string {
	switch letter {
	case 'd', 'u':
		b := text.NewBuilder()
		b.WriteInteger(f.integer(f.take(KindInteger)), precision)
		return b.Text()
	case 'x':
		field := f.take(KindInteger)
		return inBase(uint64(f.integer(field))&(^uint64(0)>>uint64(64-8*field.Type.Size)), 4, precision)
	case 's':
		field := f.take(KindString)
		s := stringAt(f.object, f.offset+field.Offset)
		if field.Type.Kind != KindString {
			s = Show(field.Type, f.object, f.offset+field.Offset)
		}
		if precision >= 0 {
			return LeftStr(s, precision)
		}
		return s
	case 'f', 'n', 'e', 'g':
		field := f.take(KindReal)
		if field.Type.Kind == KindInteger {
			return formatReal(letter, float64(f.integer(field)), precision)
		}
		return formatReal(letter, realAt(f.object, f.offset+field.Offset), precision)
	}
	f.fail("has an unknown letter")
	return ""
}

func formatReal(letter byte, x float64, precision int) string {
	if precision < 0 {
		precision = 2
		if letter == 'e' || letter == 'g' {
			precision = realDigits
		}
	}
	switch letter {
	case 'e':
		return scientific(x, min(max(precision, 2), realDigits), "E")
	case 'g':
		return general(x, min(max(precision, 1), realDigits))
	}
	return fixed(x, precision, letter == 'n')
}

// putDigits writes the mantissa from one place up to another, with zeros outside it.
func putDigits(b *text.Builder, from, to int) {
	guest.Charge(int64(max(to-from, 0)))
	for ; from < to; from++ {
		if from < 0 || from >= count {
			b.Put('0')
		} else {
			b.Put(mantissa[from])
		}
	}
}

// putDecimal writes the rounded real, with so many decimals and perhaps commas between thousands.
func putDecimal(x float64, decimals int, commas bool) string {
	b := text.NewBuilder()
	if x < 0 && count > 0 {
		b.Put('-')
	}
	for i := min(point-1, 0); i < point; i++ {
		putDigits(b, i, i+1)
		if commas && i+1 < point && (point-1-i)%3 == 0 {
			b.Put(',')
		}
	}
	if decimals > 0 {
		b.Put('.')
		putDigits(b, point, point+decimals)
	}
	return b.Text()
}

func fixed(x float64, decimals int, commas bool) string {
	expand(x)
	roundTo(point + decimals)
	return putDecimal(x, decimals, commas)
}

// scientific gives x with so many digits, and three in its exponent.
func scientific(x float64, digits int, letter string) string {
	expand(x)
	roundTo(digits)
	b := text.NewBuilder()
	b.Write(letter)
	if point > 0 {
		b.Put('+')
	}
	b.WriteInteger(int64(point-1), 3)
	point = 1
	return putDecimal(x, digits-1, false) + b.Text()
}

// general gives x to so many digits, as briefly as Free Pascal does.
func general(x float64, digits int) string {
	expand(x)
	roundTo(digits)
	for count > 0 && mantissa[count-1] == '0' {
		count--
	}
	if exponent := point - 1; exponent >= digits || exponent < -5 {
		point = 1
		return putDecimal(x, count-1, false) + "E" + decimal(int64(exponent))
	}
	return putDecimal(x, count-point, false)
}

// RealText is Str for a real. A width or a number of decimals that was not given is negative.
func RealText(x float64, width, decimals int) string {
	if decimals >= 0 {
		return PadLeft(fixed(x, min(decimals, 1<<20), false), width)
	}
	if width < 0 {
		width = RealWidth
	}
	digits := min(max(width, realTrimming+1)-realTrimming+1, realDigits)
	return PadLeft(scientific(x, digits, exponentLetter()), max(width, digits+realTrimming-1))
}
