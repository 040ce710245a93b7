package telos

import (
	"github.com/telos/telos/internal/guest"
)

// The default widths, and all that the standard leaves open, are those of Free
// Pascal's ISO mode.
const (
	IntegerWidth = 11
	RealWidth    = 24
	BooleanWidth = 5
)

// begin starts a field that will end with length characters.
func (f *File) begin(width, length int32) {
	f.need(writing)
	if width > length {
		f.repeat(' ', width-length)
	}
}

//telos:noinline
func (f *File) repeat(c byte, n int32) {
	for ; n > 0; n-- {
		f.stream.Put(c)
		if n&63 == 0 {
			guest.Poll()
		}
	}
}

func (f *File) wrote() {
	f.midLine = true
	f.checkStream()
}

// WriteLine ends the line.
func WriteLine(f *File) {
	f.need(writing)
	f.stream.Put('\n')
	f.midLine = false
	f.checkStream()
}

// Page ends any line under way, and writes a form feed.
func Page(f *File) {
	f.need(writing)
	if f.midLine {
		WriteLine(f)
	}
	f.stream.Put('\f')
	f.checkStream()
}

// WriteChar writes c.
func WriteChar(f *File, c, width int32) {
	f.begin(width, 1)
	if width != 0 {
		f.stream.Put(byte(c))
		f.wrote()
	}
}

// WriteString writes the characters at a place, or as many as fit the width.
func WriteString(f *File, object guest.Ref, offset uint32, length, width int32) {
	if length == 0 && width == 0 {
		f.need(writing)
		return
	}
	f.begin(width, length)
	if width >= 0 {
		length = min(length, width)
	}
	f.stream.WriteFrom(object, offset, uint32(length))
	f.wrote()
}

func (f *File) writeText(text string, width int32) {
	WriteString(f, guest.RefOf(text), dataOffset, int32(len(text)), width)
}

// WriteBoolean writes true or false.
func WriteBoolean(f *File, b bool, width int32) {
	switch {
	case FreePascal && b:
		WriteText(f, "TRUE", width)
	case FreePascal:
		WriteText(f, "FALSE", width)
	case b:
		f.writeText("true", width)
	default:
		f.writeText("false", width)
	}
}

// WriteErrorMessage writes the message of the latest RunError.
func WriteErrorMessage(f *File) { f.writeText(errorMessage, int32(len(errorMessage))) }

// WriteErrorMessageIn is WriteErrorMessage with a width.
func WriteErrorMessageIn(f *File, width int32) { f.writeText(errorMessage, width) }

// WriteInteger writes n.
func WriteInteger(f *File, n int64, width int32) {
	start := format(n)
	length := len(digits) - start
	f.begin(width, int32(length))
	f.stream.Write(guest.AddressOf(&digits[start]), uint32(length))
	f.wrote()
}
