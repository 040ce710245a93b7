package integers

import (
	"bytes"
	"math/big"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A long integer goes to and from decimal by halves, since math/big reads digits in
// quadratic time and cannot be interrupted. No step is more than one product or
// quotient, and a conversion that is cancelled goes on where it was when it is asked for again.

// shortDigits are converted in one step.
const shortDigits = 2048

// A conversion is a stack of steps, each of which may push others.
type conversion struct {
	op      int32
	operand []byte
	steps   []func()
	powers  []*big.Int // ten to the power of shortDigits<<i
	digits  []byte     // the result in one direction
	number  big.Int    // and in the other
}

// convert finishes the conversion of an operand, which start begins, or returns nil if the machine is cancelled first.
func (s *integers) convert(op int32, operand []byte, start func(*conversion)) *conversion {
	c := s.unfinished
	if c == nil || c.op != op || !bytes.Equal(c.operand, operand) {
		c = &conversion{op: op, operand: bytes.Clone(operand)}
		start(c)
	}
	for s.unfinished = c; len(c.steps) > 0; {
		last := len(c.steps) - 1
		step := c.steps[last]
		c.steps = c.steps[:last]
		step()
		if len(c.steps) > 0 && s.host.Cancelled() {
			return nil
		}
	}
	s.unfinished = nil
	return c
}

// then has some steps run next, in order.
func (c *conversion) then(steps ...func()) {
	for i := len(steps) - 1; i >= 0; i-- {
		c.steps = append(c.steps, steps[i])
	}
}

// split returns where to divide so many digits: the lower part has shortDigits<<level.
func split(digits int) (level int) {
	for shortDigits<<(level+1) < digits {
		level++
	}
	return level
}

// needPower has the powers up to a level made before the steps that are waiting.
func (c *conversion) needPower(level int) {
	if len(c.powers) == 0 {
		c.powers = append(c.powers, new(big.Int).Exp(big.NewInt(10), big.NewInt(shortDigits), nil))
	}
	for range level + 1 - len(c.powers) {
		c.then(func() {
			last := c.powers[len(c.powers)-1]
			c.powers = append(c.powers, new(big.Int).Mul(last, last))
		})
	}
}

// read sets n to what some digits spell.
func (c *conversion) read(n *big.Int, digits []byte) {
	if len(digits) <= shortDigits {
		readShort(n, digits)
		return
	}
	level, lower := split(len(digits)), new(big.Int)
	at := len(digits) - shortDigits<<level
	c.then(
		func() { c.read(n, digits[:at]) },
		func() { c.read(lower, digits[at:]) },
		func() { n.Mul(n, c.powers[level]).Add(n, lower) },
	)
	c.needPower(level)
}

func readShort(n *big.Int, digits []byte) {
	if _, ok := n.SetString(string(digits), 10); !ok {
		service.Faultf("the text of a big integer is not digits")
	}
}

// write appends n, which is not negative, as just so many digits.
func (c *conversion) write(n *big.Int, digits int) {
	if digits <= shortDigits {
		text := n.Append(nil, 10)
		c.digits = append(append(c.digits, bytes.Repeat([]byte{'0'}, digits-len(text))...), text...)
		return
	}
	level, upper, lower := split(digits), new(big.Int), new(big.Int)
	c.then(
		func() { upper.QuoRem(n, c.powers[level], lower) },
		func() { c.write(upper, digits-shortDigits<<level) },
		func() { c.write(lower, shortDigits<<level) },
	)
	c.needPower(level)
}

// mostDigits is at least the number of digits in an integer of so many bits.
func mostDigits(bits int) int { return int(int64(bits)*30103/100000) + 1 }

// toDecimal leaves the text of x, whose encoding is operand, in s.encoded. It reports whether it finished.
func (s *integers) toDecimal(x *big.Int, operand []byte) bool {
	digits := mostDigits(x.BitLen())
	if digits <= shortDigits {
		s.encoded = x.Append(s.encoded[:0], 10)
		return true
	}
	c := s.convert(boundary.OpToDecimal, operand, func(c *conversion) { c.write(new(big.Int).Abs(x), digits) })
	if c == nil {
		return false
	}
	s.encoded = s.encoded[:0]
	if x.Sign() < 0 {
		s.encoded = append(s.encoded, '-')
	}
	s.encoded = append(s.encoded, bytes.TrimLeft(c.digits, "0")...)
	return true
}

// fromDecimal leaves the integer in s.z. It reports whether it finished.
func (s *integers) fromDecimal(digits []byte) bool {
	if len(digits) <= shortDigits {
		readShort(&s.z, digits)
		return true
	}
	c := s.convert(boundary.OpFromDecimal, digits, func(c *conversion) { c.read(&c.number, c.operand) })
	if c != nil {
		s.z.Set(&c.number)
	}
	return c != nil
}
