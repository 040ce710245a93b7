package query

import (
	"bytes"
	"maps"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"
)

// A function is one that a test may call. Each means what it does in Lisp, but that texts are ordered too.
type function struct {
	least, most int // arguments
	wants       wanted
	relation    relation
	apply       func(arguments []Cell) Cell
}

// wanted says what the arguments must be for a call to make sense.
type wanted uint8

const (
	anything wanted = iota
	numbers
	texts
	alike
)

// A relation says how each argument of a true comparison may stand to the next.
type relation struct{ less, equal, greater, prefix bool }

const many = 1 << 10

// bytesForFuel says how many bytes of its arguments f deals with for a unit.
func (f *function) bytesForFuel() int {
	if f.wants == alike {
		return 32
	}
	return 1
}

// Functions lists the names that a test may call.
func Functions() []string { return slices.Sorted(maps.Keys(functions)) }

var functions = map[string]*function{}

func init() {
	for names, f := range map[string]*function{
		"< LESSP ILESSP":       comparison(relation{less: true}),
		"<= LEQ ILEQ":          comparison(relation{less: true, equal: true}),
		"> GREATERP IGREATERP": comparison(relation{greater: true}),
		">= GEQ IGEQ":          comparison(relation{greater: true, equal: true}),
		"=":                    comparison(relation{equal: true}),
		"EQ EQP EQUAL":         {2, 2, alike, relation{}, func(a []Cell) Cell { return truth(equal(&a[0], &a[1])) }},
		"/= NEQ":               {2, 2, alike, relation{}, func(a []Cell) Cell { return truth(!equal(&a[0], &a[1])) }},
		"AND":                  {0, many, anything, relation{}, and},
		"OR":                   {0, many, anything, relation{}, or},
		"NOT NULL":             predicate(anything, func(c *Cell) bool { return !c.isTrue() }),
		"NUMBERP":              predicate(anything, (*Cell).IsNumber),
		"STRINGP":              predicate(anything, func(c *Cell) bool { return c.Kind == String }),
		"ZEROP":                predicate(numbers, func(c *Cell) bool { return c.IsNumber() && c.Float() == 0 }),
		"EVENP":                predicate(numbers, func(c *Cell) bool { return c.Kind == Int && c.N&1 == 0 || c.Kind == Big && c.big().Bit(0) == 0 }),
		"ODDP":                 predicate(numbers, func(c *Cell) bool { return c.Kind == Int && c.N&1 == 1 || c.Kind == Big && c.big().Bit(0) == 1 }),
		"MEMBER":               {2, 2, anything, relation{}, member},
		"+ PLUS":               fold(1, many, add),
		"- DIFFERENCE":         {1, many, numbers, relation{}, minus},
		"* TIMES":              fold(1, many, multiply),
		"/ QUOTIENT":           fold(2, 2, divide),
		"REMAINDER":            fold(2, 2, remainder),
		"MOD":                  fold(2, 2, modulo),
		"ABS":                  {1, 1, numbers, relation{}, absolute},
		"STRING-STARTS":        onTexts(2, relation{equal: true, prefix: true}, func(a []Cell) Cell { return truth(bytes.HasPrefix(a[0].Text, a[1].Text)) }),
		"STRING-ENDS":          onTexts(2, relation{}, func(a []Cell) Cell { return truth(bytes.HasSuffix(a[0].Text, a[1].Text)) }),
		"STRPOS":               onTexts(2, relation{}, position),
		"NCHARS":               onTexts(1, relation{}, func(a []Cell) Cell { return integer(int64(utf8.RuneCount(a[0].Text))) }),
		"STRING-UPCASE":        onTexts(1, relation{}, func(a []Cell) Cell { return Cell{Kind: String, Text: bytes.ToUpper(a[0].Text)} }),
		"STRING-DOWNCASE":      onTexts(1, relation{}, func(a []Cell) Cell { return Cell{Kind: String, Text: bytes.ToLower(a[0].Text)} }),
	} {
		for name := range strings.FieldsSeq(names) {
			functions[name] = f
		}
	}
}

func comparison(r relation) *function {
	return &function{2, many, alike, r, func(a []Cell) Cell {
		for i := range len(a) - 1 {
			order, ok := compare(&a[i], &a[i+1])
			if allowed := order < 0 && r.less || order == 0 && r.equal || order > 0 && r.greater; !ok || !allowed {
				return truth(false)
			}
		}
		return truth(true)
	}}
}

// equal takes numbers by value.
func equal(a, b *Cell) bool {
	if a.IsNumber() && b.IsNumber() {
		order, ok := compare(a, b)
		return ok && order == 0
	}
	return same(a, b)
}

func predicate(wants wanted, test func(*Cell) bool) *function {
	return &function{1, 1, wants, relation{}, func(a []Cell) Cell { return truth(test(&a[0])) }}
}

func and(a []Cell) Cell {
	result := truth(true)
	for i := 0; i < len(a) && result.isTrue(); i++ {
		result = a[i]
	}
	return result
}

func or(a []Cell) Cell {
	result := truth(false)
	for i := 0; i < len(a) && !result.isTrue(); i++ {
		result = a[i]
	}
	return result
}

func member(a []Cell) Cell {
	if a[1].Kind != List {
		return truth(false)
	}
	for rest := a[1].Text[listHead:]; len(rest) > 0; {
		var item Cell
		if item, rest = First(rest); equal(&item, &a[0]) {
			return truth(true)
		}
	}
	return truth(false)
}

func onTexts(n int, r relation, apply func([]Cell) Cell) *function {
	return &function{n, n, texts, r, func(a []Cell) Cell {
		if !a[0].IsText() || !a[n-1].IsText() {
			return truth(false)
		}
		return apply(a)
	}}
}

func position(a []Cell) Cell {
	if i := bytes.Index(a[1].Text, a[0].Text); i >= 0 {
		return integer(int64(utf8.RuneCount(a[1].Text[:i]) + 1))
	}
	return truth(false)
}

// An operation is done on floats if either number is one, and otherwise exactly.
type operation struct {
	small   func(a, b int64) (result int64, fits bool)
	large   func(result, a, b *big.Int) *big.Int
	real    func(x, y float64) float64
	divides bool
}

// maxBytes bounds the integers that arithmetic takes, and so its time.
const maxBytes = 1 << 10

func (o *operation) of(a, b *Cell) Cell {
	switch {
	case !a.IsNumber() || !b.IsNumber() || o.divides && b.Float() == 0 || len(a.Text)+len(b.Text) > maxBytes:
		return truth(false)
	case a.Kind == Float || b.Kind == Float:
		return Real(o.real(a.Float(), b.Float()))
	case a.Kind == Int && b.Kind == Int:
		if n, fits := o.small(a.N, b.N); fits {
			return integer(n)
		}
	}
	return bigCell(o.large(new(big.Int), a.big(), b.big()))
}

var (
	add = &operation{
		func(a, b int64) (int64, bool) { return a + b, a+b > a == (b > 0) },
		(*big.Int).Add, func(x, y float64) float64 { return x + y }, false,
	}
	subtract = &operation{
		func(a, b int64) (int64, bool) { return a - b, a-b < a == (b > 0) },
		(*big.Int).Sub, func(x, y float64) float64 { return x - y }, false,
	}
	multiply = &operation{
		func(a, b int64) (int64, bool) {
			return a * b, bits.Len64(uint64(max(a, -a)))+bits.Len64(uint64(max(b, -b))) < 64
		},
		(*big.Int).Mul, func(x, y float64) float64 { return x * y }, false,
	}
	divide = &operation{
		func(a, b int64) (int64, bool) { return a / b, a != math.MinInt64 },
		(*big.Int).Quo, func(x, y float64) float64 { return x / y }, true,
	}
	remainder = &operation{func(a, b int64) (int64, bool) { return a % b, true }, (*big.Int).Rem, math.Mod, true}
)

var modulo = &operation{
	func(a, b int64) (int64, bool) { return (a%b + b) % b, b < 1<<62 && b > -1<<62 },
	func(result, a, b *big.Int) *big.Int { return result.Rem(result.Add(result.Rem(a, b), b), b) },
	func(x, y float64) float64 { return x - y*math.Floor(x/y) }, true,
}

func (o *operation) ofAll(a []Cell) Cell {
	result := a[0]
	for i := 1; i < len(a); i++ {
		result = o.of(&result, &a[i])
	}
	if !result.IsNumber() {
		return truth(false)
	}
	return result
}

func fold(least, most int, o *operation) *function {
	return &function{least, most, numbers, relation{}, o.ofAll}
}

func minus(a []Cell) Cell {
	if len(a) == 1 {
		return subtract.of(new(integer(0)), &a[0])
	}
	return subtract.ofAll(a)
}

func absolute(a []Cell) Cell {
	if a[0].IsNumber() && a[0].Float() < 0 {
		return minus(a)
	}
	return add.ofAll(a)
}
