package view

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/text"
)

// A debugger asks for the parts of one node of the machine's tree; see package
// inspect. A language answers by offering each part of the root in turn. It is
// told to pass a part over, to open it and offer its parts, or to describe it.
const (
	Pass = iota
	OpenIt
	Describe
)

var (
	question    *message.Reader
	stepsLeft   uint32 // of the path, with the one in hand
	stepTag     uint8
	stepNumber  int64
	stepText    string
	offered     int64  // parts of the node that is open
	first, last int64  // the parts wanted
	wanted      string // or the name of the one
	answered    uint32
)

// Asked reports whether the host has a question, and not a wish for the whole view.
func Asked() bool {
	if guest.Host(boundary.OpReceive, 0, -1, 0, 0, 0) == 0 {
		return false
	}
	question, Out = message.Receive(), message.NewWriter()
	stepsLeft = question.Count() - 3
	first = question.Int()
	last = first + question.Int()
	wanted = question.Text()
	Out.Begin(boundary.TagList, 0)
	takeStep()
	return true
}

func takeStep() {
	if offered = 0; stepsLeft == 0 {
		return
	}
	if stepTag = question.Tag(); stepTag == boundary.TagInt {
		stepNumber = question.Int()
	} else {
		stepText = question.Text()
	}
}

// Offer offers a part of the open node. Once told to open it, the caller offers no more of that node's.
func Offer(name string) int32 {
	guest.Poll()
	offered++
	switch {
	case stepsLeft == 0 && (wanted == "" && offered > first && offered <= last || wanted != "" && sameName(name, wanted)):
		return Describe
	case stepsLeft == 0:
		return Pass
	case stepTag == boundary.TagInt && offered-1 != stepNumber:
		return Pass
	case stepTag != boundary.TagInt && !sameName(name, stepText):
		return Pass
	}
	stepsLeft--
	takeStep()
	return OpenIt
}

func sameName(a, b string) bool {
	return len(a) == len(b) && text.SwapCase(a, 'A') == text.SwapCase(b, 'A')
}

// IndexName returns the name of an element, if the next Offer has any use for it.
func IndexName(index int64) string {
	if stepsLeft == 0 && wanted == "" && (offered < first || offered >= last) || stepsLeft > 0 && stepTag == boundary.TagInt {
		return ""
	}
	b := text.NewBuilder()
	b.Put('[')
	b.WriteInteger(index, 1)
	b.Put(']')
	return b.Text()
}

// Form returns the form that the path goes on by, and opens its node; or else it returns "".
func Form() string {
	if stepsLeft == 0 || stepTag != boundary.TagSymbol {
		return ""
	}
	form := stepText
	stepsLeft--
	takeStep()
	return form
}

// BeginPart starts to describe a part, whose value is to follow, and then EndPart.
func BeginPart(name string) {
	answered++
	Out.Begin(boundary.TagList, 3)
	Text(name)
}

// EndPart says whether the part has parts.
func EndPart(opens bool) {
	if opens {
		Out.Tag(boundary.TagTrue)
	} else {
		Out.Tag(boundary.TagFalse)
	}
}

// Group offers a part that has parts, and text for a value. It reports whether to open it.
func Group(name, value string) bool {
	what := Offer(name)
	if what == Describe {
		BeginPart(name)
		Text(value)
		EndPart(true)
	}
	return what == OpenIt
}

// OfferFrame offers a frame, and reports whether to open it.
func OfferFrame(name, file string, position uint32) bool {
	what := Offer(name)
	if what == Describe {
		answered++
		Out.Begin(boundary.TagList, 4)
		Text(name)
		Out.Text(boundary.TagString, file)
		Out.Int(int64(position >> abi.ColumnBits))
		Out.Int(int64(position & (1<<abi.ColumnBits - 1)))
	}
	return what == OpenIt
}

// Answer ends the answer.
func Answer() {
	if stepsLeft > 0 {
		offered = 0
	}
	Out.Int(offered)
	Out.SetCount(0, boundary.TagList, answered+1)
	Out.Send()
}
