package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/system"
)

// A component of a database object is named by a pointer, a context (which for
// a DBC-> pointer is boundary.Direct), the type of what the pointer leads to,
// and an offset in that.

// checked makes a RunError of the host's refusal.
//
//telos:inline
func checked(result int64) int64 {
	if result == boundary.Refused {
		refused()
	}
	return result
}

//telos:noreturn
func refused() { Raise(database.Problem()) }

func ask(op int32, a, b int64) int64 { return checked(system.Call(op, a, b, 0, 0, 0)) }

func (t *Type) place(offset uint32) int64 { return int64(t.Stored)<<32 | int64(offset) }

// StoredWord is where compiled code has ReadStored put a scalar.
var StoredWord uint64

// ReadStored copies n bytes of a component to a place.
func ReadStored(pointer, context int64, t *Type, at uint32, object guest.Ref, offset, n uint32) {
	checked(guest.Host(boundary.OpReadPart, pointer, context, t.place(at), int64(uint32(object)+offset)<<32|int64(n), 0))
}

// ComponentPointer reads a working-space pointer in the database.
func ComponentPointer(pointer, context int64, t *Type, at uint32) int64 {
	return checked(system.Call(boundary.OpComponent, pointer, context, t.place(at), 0, 0))
}

// Fetch copies a component, of type of, into a subpool.
func Fetch(pointer, context int64, t *Type, at uint32, of *Type, subpool int32) guest.Ref {
	if subpool != 0 {
		OpenSubpool(subpool)
	}
	if of.Open != 0 || !of.flat() {
		size := checked(system.Call(boundary.OpFetch, pointer, context, t.place(at), int64(of.Stored), 0))
		return decode(database.Answer(size), subpool)
	}
	r := heap.New(of.Layout)
	guest.Store32(ownerAt(r), uint32(subpool))
	guest.Charge(int64(of.Size >> 5))
	ReadStored(pointer, context, t, at, r, dataOffset, of.Size)
	return r
}

// Store makes an object of the t at a place. Wants may be nil.
func Store(t *Type, object guest.Ref, offset uint32, wants *database.Search) int64 {
	mayChange()
	encode(t, object, offset)
	for {
		result := guest.Host(boundary.OpStore, CurrentContext(), database.Span(outgoing, outgoingSize), wants.Terms(), 0, 0)
		if result != boundary.Again {
			return checked(result)
		}
		system.Wait()
	}
}

// Replace gives an object the t at a place as its value in a context.
func Replace(pointer, context int64, t *Type, object guest.Ref, offset uint32, wants *database.Search) {
	mayChange()
	encode(t, object, offset)
	for {
		result := guest.Host(boundary.OpReplace, pointer, context, database.Span(outgoing, outgoingSize), wants.Terms(), 0)
		if result != boundary.Again {
			conflicts(checked(result), pointer, context, context)
			return
		}
		system.Wait()
	}
}

// Change makes a component the n values of type of at a place, in the context in.
func Change(pointer, context int64, t *Type, at uint32, in int64, of *Type, n uint32, object guest.Ref, offset uint32) {
	mayChange()
	if of.Dynamic {
		changeParts(pointer, context, t, at, in, of, n, object, offset)
		return
	}
	beginOutgoing()
	body := addPart(of, n)
	putRow(of, n, object, offset, body)
	for {
		result := guest.Host(boundary.OpChange, pointer, context, t.place(at), int64(outgoingAt(body))<<32|int64(n*of.Size), in)
		if result != boundary.Again {
			conflicts(checked(result), pointer, context, in)
			return
		}
		system.Wait()
	}
}

// changeParts is Change for values that hold strings or dynamic arrays, which are parts of their own.
func changeParts(pointer, context int64, t *Type, at uint32, in int64, of *Type, n uint32, object guest.Ref, offset uint32) {
	result := int64(0)
	for i := range n {
		encode(of, object, offset+i*of.Size)
		for {
			result = guest.Host(boundary.OpChangeParts, pointer, context, t.place(at+i*of.Size), database.Span(outgoing, outgoingSize), in)
			if checked(result) != boundary.Again {
				break
			}
			system.Wait()
		}
	}
	conflicts(result, pointer, context, in)
}

// Delete removes the value that a context gave an object.
func Delete(pointer, context int64) {
	mayChange()
	conflicts(ask(boundary.OpDelete, pointer, context), pointer, context, context)
}

// ConflictBlock is the layout of the parameters of DBOConflict.
var ConflictBlock uint32

// conflicts causes DBOConflict for each context that a change answered with,
// unless an earlier handler has settled it.
func conflicts(size, pointer, context, changed int64) {
	if size == 0 {
		return
	}
	list := database.Answer(size)
	if context == boundary.Direct {
		pointer = ObjectOf(pointer)
	}
	for i := range ContextCount(list) {
		if conflict := contextAt(list, i); ask(boundary.OpHasOwn, pointer, conflict) != 0 {
			block := heap.New(ConflictBlock)
			guest.Store64(uint32(block)+dataOffset, uint64(pointer))
			guest.Store64(uint32(block)+dataOffset+8, uint64(changed))
			guest.Store64(uint32(block)+dataOffset+16, uint64(conflict))
			causeConflict(block)
		}
	}
}

func causeConflict(block guest.Ref) {
	for g := control.Top; g != nil; g = g.Outer() {
		if h := g.Handler(dboConflict); h != nil {
			if runHandler(g, h, block) != Resumed {
				Raise("the handler of DBOConflict did not Resume")
			}
			return
		}
	}
	Raise("DBOConflict has no handler: a descendant context has its own value for the object")
}

// Defined reports whether an object has a value in a context.
func Defined(pointer, context int64) bool { return ask(boundary.OpDefined, pointer, context) != 0 }

// CheckStored fails unless an object has a value in a context.
func CheckStored(pointer, context int64) {
	if !Defined(pointer, context) {
		checked(system.Call(boundary.OpFetch, pointer, context, 0, 0, 0))
	}
}

// ObjectOf returns the object that a DBC-> pointer leads into.
func ObjectOf(component int64) int64 { return ask(boundary.OpObjectOf, component, 0) }

// Commit makes the root context's changes last.
func Commit() { ask(boundary.OpCommit, 0, 0) }

// StoredType returns the number of the type that a pointer leads to, or 0 for
// Nil. Its context is boundary.Direct or anything else.
func StoredType(pointer, context int64) uint32 {
	number := ask(boundary.OpTypeOf, pointer, context)
	if number == 0 && pointer != 0 {
		if context != boundary.Direct {
			Raise("the database object has been deleted")
		}
		ObjectOf(pointer)
	}
	return uint32(number)
}

// StoredNumber returns the number of t in the schema.
func StoredNumber(t *Type) uint32 { return t.Stored }

// NarrowStored checks that a pointer leads to a t, if to anything, and returns it.
func NarrowStored(pointer, context int64, t *Type) int64 {
	if number := uint32(ask(boundary.OpTypeOf, pointer, context)); number != 0 && number != t.Stored {
		Raise("the database pointer does not lead to a value of type " + t.Name)
	}
	return pointer
}

// SameStored is SameType for database pointers.
func SameStored(p, q, context int64) bool {
	number := ask(boundary.OpTypeOf, p, context)
	return number != 0 && number == ask(boundary.OpTypeOf, q, context)
}

// HashStored is VarHash for an object. No variable's is negative.
func HashStored(pointer int64) int32 {
	if StoredType(pointer, 0) == 0 {
		Raise("the database pointer is Nil")
	}
	return -int32(pointer >> boundary.SerialShift & (1<<31 - 1))
}
