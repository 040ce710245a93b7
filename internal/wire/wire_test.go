package wire

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"reflect"
	"testing"
)

var sample = OfList(
	Value{}, OfBool(true), OfBool(false), OfInt(math.MinInt64), OfFloat(-0.5), OfString("é\x00"),
	OfBig(new(big.Int).Lsh(big.NewInt(-3), 100)), Value{Kind: Symbol, Text: "A", Note: 7},
	Value{Kind: Map, Items: []Value{OfString("k"), {Kind: Dotted, Items: []Value{OfInt(1), {Kind: Opaque, Int: 2}}}}},
)

func TestRoundTrip(t *testing.T) {
	data := Append(nil, sample)
	if got, err := Decode(data); err != nil || !reflect.DeepEqual(got, sample) {
		t.Fatalf("got %v, %v", got, err)
	}
	for n := range data {
		if _, err := Decode(data[:n]); err == nil {
			t.Errorf("the first %d bytes were accepted", n)
		}
	}
}

func TestDeep(t *testing.T) {
	v := OfInt(1)
	for range 100_000 {
		v = OfList(v)
	}
	data := Append(nil, v)
	if got, err := Decode(data); err != nil || !bytes.Equal(Append(nil, got), data) {
		t.Fatalf("it came back changed: %v", err)
	}
	if _, err := DecodeWithin(data, 1<<20); !errors.Is(err, ErrTooLarge) {
		t.Fatalf("so many lists fitted in a megabyte: %v", err)
	}
}

func FuzzMessage(f *testing.F) {
	f.Add(Append(nil, sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		v, err := Decode(data)
		if err != nil {
			return
		}
		once := Append(nil, v)
		if again, err := Decode(once); err != nil || !bytes.Equal(Append(nil, again), once) {
			t.Fatalf("it does not survive a second trip: %v", err)
		}
	})
}
