package types

// HostOf returns the host of an ordinal type, or nil for any other type.
func HostOf(t Type) *Ordinal {
	if o, ok := t.(*Ordinal); ok {
		return o.Host
	}
	return nil
}

// IsInteger reports whether t is Integer, Int64 or a subrange of either.
func IsInteger(t Type) bool { return HostOf(t) == Integer || HostOf(t) == Int64 }

// IsNumber reports whether t is an integer type or Real.
func IsNumber(t Type) bool { return t == Real || IsInteger(t) }

// IsOpen reports whether t is an array whose bounds are known only at run time.
func IsOpen(t Type) bool {
	a, ok := t.(*Array)
	return ok && a.Open
}

// StringOf makes the type of a string constant.
func StringOf(length int) *Array {
	return &Array{Index: Integer.Subrange(1, int64(length)), Elem: Char, Packed: true, Rank: 1}
}

// IsString reports whether t is packed array [1..n] of Char with n > 1, or an
// open packed array of Char with an integer index.
func IsString(t Type) bool {
	a, ok := t.(*Array)
	return ok && a.Packed && a.Elem == Char && a.Index.Host == Integer &&
		(a.Open || a.Index.Low == 1 && a.Index.High > 1)
}

// IsOrdinal reports whether t is an ordinal type.
func IsOrdinal(t Type) bool { return HostOf(t) != nil }

// IsFile reports whether t is a file type.
func IsFile(t Type) bool { _, ok := t.(*File); return ok }

// IsPointer reports whether t has the value Nil.
func IsPointer(t Type) bool { _, ok := t.(*Pointer); return ok }

// IsShort reports whether t is a string[n].
func IsShort(t Type) bool {
	a, ok := t.(*Array)
	return ok && a.Short
}
