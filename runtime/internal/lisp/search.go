package lisp

import "github.com/telos/telos/internal/guest"

// Memb returns the tail that starts with v, by EQ.
//
//telos:builtin MEMB FMEMB
//telos:busy
func Memb(v, l Value) Value {
	for n := 0; l.IsPair(); n++ {
		if l.Car() == v {
			return l
		}
		step(n, l)
		l = l.Cdr()
	}
	return Nil
}

// Member is MEMB by EQUAL.
//
//telos:builtin MEMBER
//telos:busy
func Member(v, l Value) Value {
	if IsSymbol(v) {
		return Memb(v, l)
	}
	for n := 0; l.IsPair(); n++ {
		if equal(v, l.Car()) {
			return l
		}
		step(n, l)
		l = l.Cdr()
	}
	return Nil
}

// Assoc returns the first pair in a list whose CAR is EQ to key.
//
//telos:builtin ASSOC FASSOC
//telos:busy
func Assoc(key, l Value) Value {
	for n := 0; l.IsPair(); n++ {
		if entry := l.Car(); entry.IsPair() && entry.Car() == key {
			return entry
		}
		step(n, l)
		l = l.Cdr()
	}
	return Nil
}

// Sassoc is ASSOC by EQUAL.
//
//telos:builtin SASSOC
//telos:busy
func Sassoc(key, l Value) Value {
	for n := 0; l.IsPair(); n++ {
		if entry := l.Car(); entry.IsPair() && equal(key, entry.Car()) {
			return entry
		}
		step(n, l)
		l = l.Cdr()
	}
	return Nil
}

// Putassoc changes key's pair in a list that is not empty, or adds one at the end.
//
//telos:builtin PUTASSOC
func Putassoc(key, v, l Value) Value {
	l = replaceable(l, T)
	if entry := Assoc(key, l); entry != Nil {
		entry.SetCdr(v)
	} else {
		Nconc1(l, guest.Cons(key, v))
	}
	return v
}

// valuePair returns the pair that holds key's value in a list of keys and values, or NIL.
//
//telos:inline
func valuePair(l, key Value) Value {
	for n := 0; l.IsPair() && l.Cdr().IsPair(); n++ {
		next := l.Cdr()
		if l.Car() == key {
			return next
		}
		step(n, l)
		l = next.Cdr()
	}
	return Nil
}

// Listget returns key's value in a list of keys and values.
//
//telos:builtin LISTGET
//telos:busy
func Listget(l, key Value) Value { return car(valuePair(l, key)) }

// Listput changes key's value in a list that is not empty, or adds both at the end.
//
//telos:builtin LISTPUT
func Listput(l, key, v Value) Value {
	l = replaceable(l, T)
	if pair := valuePair(l, key); pair != Nil {
		pair.SetCar(v)
	} else {
		Nconc2(l, list2(key, v))
	}
	return v
}

// sift lists the elements of l that are, or are not, MEMBERs of others.
//
//telos:busy
func sift(l, others Value, members bool) Value {
	first := list1(Nil)
	for n, last := 0, first; l.IsPair(); n++ {
		step(n, l)
		guest.Poll()
		if (Member(l.Car(), others) != Nil) == members {
			last = extend(last, l.Car())
		}
		l = l.Cdr()
	}
	return first.Cdr()
}

// Remove returns a copy of a list without the elements EQUAL to v.
//
//telos:builtin REMOVE
//telos:busy
func Remove(v, l Value) Value {
	first := list1(Nil)
	for n, last := 0, first; l.IsPair(); n++ {
		if step(n, l); !equal(v, l.Car()) {
			last = extend(last, l.Car())
		}
		l = l.Cdr()
	}
	return first.Cdr()
}

// Dremove takes out the elements EQ to v. Unless none is left, the list keeps its first pair.
//
//telos:builtin DREMOVE
func Dremove(v, l Value) Value {
	first := guest.Cons(Nil, l)
	for n, last, rest := 0, first, l; rest.IsPair(); n++ {
		step(n, rest)
		if rest.Car() == v {
			last.SetCdr(rest.Cdr())
		} else {
			last = rest
		}
		rest = rest.Cdr()
	}
	kept := first.Cdr()
	if !kept.IsPair() {
		return Nil
	}
	l.SetCar(kept.Car())
	l.SetCdr(kept.Cdr())
	return l
}

// Union returns the elements of a that are not in b, followed by b.
//
//telos:builtin UNION
func Union(a, b Value) Value { return Nconc2(sift(a, b, false), b) }

// Ldifference returns the elements of a that are not in b.
//
//telos:builtin LDIFFERENCE
func Ldifference(a, b Value) Value { return sift(a, b, false) }

// Intersection returns the elements of a that are in b, each once.
//
//telos:builtin INTERSECTION
func Intersection(a, b Value) Value {
	first := list1(Nil)
	for last, l := first, sift(a, b, true); l.IsPair(); l = l.Cdr() {
		guest.Poll()
		if Member(l.Car(), first.Cdr()) == Nil {
			last = extend(last, l.Car())
		}
	}
	return first.Cdr()
}
