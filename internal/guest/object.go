package guest

// In these intrinsics T is a pointer to a struct, a slice or a string.

const nativeObjects = "guest: objects exist only in the generated core"

// Box returns a pointer to x, which is not nil, as a Value. It is intrinsic.
func Box[T any](x T) Value { panic(nativeObjects) }

// Is reports whether v points to a T. It is intrinsic.
func Is[T any](v Value) bool { panic(nativeObjects) }

// As returns the T that v points to, unchecked. It is intrinsic.
func As[T any](v Value) T { panic(nativeObjects) }

// RefOf returns x without its type. It is intrinsic.
func RefOf[T any](x T) Ref { panic(nativeObjects) }

// From returns r as a T, unchecked. It is intrinsic.
func From[T any](r Ref) T { panic(nativeObjects) }

// LayoutOf returns the layout of the objects of type T. It is intrinsic.
func LayoutOf[T any]() uint32 { panic(nativeObjects) }

// AddressOf takes &x, for a package variable, field or element x, and returns
// its address, which for a part of an object is good until the next spill. It
// is intrinsic.
func AddressOf[X any](x *X) uint32 { panic(nativeObjects) }

// Func returns the function at a table index; F is its type. It is intrinsic.
func Func[F any](index uint32) F { panic(nativeObjects) }

// IndexOf returns the table index of the function f. It is intrinsic.
func IndexOf[F any](f F) uint32 { panic(nativeObjects) }

// Data returns the address of the first byte of s, good until the next spill.
func Data(s string) uint32 { return uint32(RefOf(s)) + 8 }
