package schema

import (
	"cmp"
	"fmt"
	"math"
	"strings"
)

// String describes t by its structure, but a record by its name.
func (t *Type) String() string { return t.describe(maxDepth) }

// describe goes only so deep, since an Array Of T may be its own T.
func (t *Type) describe(depth int) string {
	switch {
	case depth == 0:
		return "..."
	case t.IsString():
		return "String"
	case t.Dynamic:
		return "array of " + t.Contents().Elem.describe(depth-1)
	}
	switch t.Kind {
	case Integer:
		return t.integers()
	case Boolean:
		return "Boolean"
	case Char:
		if t.Low > 0 || t.High < math.MaxUint8 {
			return fmt.Sprintf("chr(%d)..chr(%d)", t.Low, t.High)
		}
		return "Char"
	case Enumeration:
		return "(" + strings.Join(t.Names[t.Low:t.High+1], ", ") + ")"
	case Real:
		return "Real"
	case Array:
		if t.Open {
			return fmt.Sprintf("array [within %d..%d] of %s", t.Low, t.High, t.Elem.describe(depth-1))
		}
		return fmt.Sprintf("array [%d..%d] of %s", t.Low, t.High, t.Elem.describe(depth-1))
	case Record:
		return cmp.Or(t.Name, "record")
	case Set:
		return "set of " + t.Elem.String()
	case Bound:
		return "a Var parameter"
	case Fact:
		return Facts
	default:
		return t.Leads
	}
}

func (t *Type) integers() string {
	switch [2]int64{t.Low, t.High} {
	case [2]int64{math.MinInt32, math.MaxInt32}:
		return "Integer"
	case [2]int64{math.MinInt64, math.MaxInt64}:
		return "Int64"
	}
	return fmt.Sprintf("%d..%d", t.Low, t.High)
}
