// Package integers is the service that does arithmetic on big integers. It has
// no state: operands and results live in the guest's heap, so the memory limit,
// the collector and snapshots need know nothing of them.
package integers

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/service"
)

const (
	maxBytes = 1 + boundary.MaxIntegerBits/8
	callFuel = 10
)

type integers struct {
	service.Stateless
	host    service.Host
	x, y, z big.Int // kept only so that their room is used again
	encoded []byte
	fuel    int64 // what the operation under way will be charged

	unfinished *conversion // a copy of the machine starts it again
}

// New returns the service for one machine.
func New(host service.Host) service.Service { return &integers{host: host} }

func (s *integers) Call(op int32, x, y, result, _, _ int64) int64 {
	if op != boundary.OpToFloat && !s.host.Admit(0) {
		return boundary.Again
	}
	s.fuel = 0
	n := s.perform(op, x, y, result)
	if n != boundary.Again || op == boundary.OpToFloat {
		s.host.Charge(s.fuel)
	}
	return n
}

func (s *integers) perform(op int32, x, y, result int64) int64 {
	switch op {
	case boundary.OpToFloat:
		f, _ := new(big.Float).SetInt(s.decode(&s.x, x)).Float64()
		return int64(math.Float64bits(f))
	case boundary.OpToDecimal:
		s.chargeProduct(s.decode(&s.x, x), &s.x)
		if !s.toDecimal(&s.x, s.bytesAt(x)) {
			return boundary.Again
		}
		return s.reply(result)
	case boundary.OpFromDecimal:
		digits := s.read(x)
		if len(digits) > mostDigits(boundary.MaxIntegerBits) {
			return boundary.TooBig
		}
		if !s.fromDecimal(digits) {
			return boundary.Again
		}
		s.chargeProduct(&s.z, &s.z)
	default:
		if !s.compute(op, s.decode(&s.x, x), s.decode(&s.y, y)) {
			return boundary.TooBig
		}
	}
	if s.z.BitLen() > boundary.MaxIntegerBits {
		return boundary.TooBig
	}
	s.encode(&s.z)
	return s.reply(result)
}

// compute sets z, unless it is plain beforehand that z would be too big.
func (s *integers) compute(op int32, x, y *big.Int) bool {
	switch op {
	case boundary.OpAdd:
		s.z.Add(x, y)
	case boundary.OpSubtract:
		s.z.Sub(x, y)
	case boundary.OpMultiply:
		if x.BitLen()+y.BitLen() > boundary.MaxIntegerBits+1 {
			return false
		}
		s.chargeProduct(x, y)
		s.z.Mul(x, y)
	case boundary.OpQuotient:
		s.z.Quo(x, s.divisor(x, y))
	case boundary.OpRemainder:
		s.z.Rem(x, s.divisor(x, y))
	case boundary.OpAnd:
		s.z.And(x, y)
	case boundary.OpOr:
		s.z.Or(x, y)
	case boundary.OpXor:
		s.z.Xor(x, y)
	case boundary.OpShift:
		return s.shift(x, y)
	default:
		service.Faultf("no operation on integers has the number %d", op)
	}
	return true
}

func (s *integers) divisor(x, y *big.Int) *big.Int {
	if y.Sign() == 0 {
		service.Faultf("a big integer is divided by zero")
	}
	s.chargeProduct(x, y)
	return y
}

func (s *integers) shift(x, y *big.Int) bool {
	distance := uint(boundary.MaxIntegerBits + 1)
	if y.BitLen() <= 20 {
		distance = uint(max(y.Int64(), -y.Int64()))
	}
	if y.Sign() < 0 {
		s.z.Rsh(x, distance)
	} else {
		s.z.Lsh(x, distance)
	}
	return true
}

// chargeProduct counts in bits, so that fuel is the same whatever the host's word size.
func (s *integers) chargeProduct(x, y *big.Int) {
	s.fuel += int64(x.BitLen()/64) * int64(y.BitLen()/64) / 32
}

func (s *integers) read(span int64) []byte {
	s.fuel += callFuel + int64(uint32(span))/16
	return s.bytesAt(span)
}

func (s *integers) bytesAt(span int64) []byte {
	return s.host.Read(int64(uint32(span>>32)), int64(uint32(span)))
}

func (s *integers) decode(n *big.Int, span int64) *big.Int {
	data := s.read(span)
	if len(data) == 0 || len(data) > maxBytes {
		service.Faultf("a big integer has %d bytes", len(data))
	}
	if n.SetBytes(data[1:]); data[0] != 0 {
		n.Neg(n)
	}
	return n
}

// encode goes a word at a time, where FillBytes would take longer than a sum or a short product.
func (s *integers) encode(n *big.Int) {
	s.encoded = append(s.encoded[:0], 0)
	if n.Sign() < 0 {
		s.encoded[0] = 1
	}
	words := n.Bits()
	if len(words) == 0 {
		return
	}
	top := uint(words[len(words)-1])
	for shift := (bits.Len(top) - 1) &^ 7; shift >= 0; shift -= 8 {
		s.encoded = append(s.encoded, byte(top>>shift))
	}
	encoded := s.encoded
	for i := len(words) - 2; i >= 0; i-- {
		if bits.UintSize == 64 {
			encoded = binary.BigEndian.AppendUint64(encoded, uint64(words[i]))
		} else {
			encoded = binary.BigEndian.AppendUint32(encoded, uint32(words[i]))
		}
	}
	s.encoded = encoded
}

func (s *integers) reply(span int64) int64 {
	n := int64(len(s.encoded))
	s.fuel += n / 16
	if n <= int64(uint32(span)) {
		s.host.Write(int64(uint32(span>>32)), s.encoded)
	}
	return n
}

func (*integers) Fork(host service.Host) (service.Service, error) { return New(host), nil }
