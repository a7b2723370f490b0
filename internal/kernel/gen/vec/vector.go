package vec

import "fmt"

// Vec is a vector register. Operations work lane by lane, on signed numbers unless their name ends in U.
type Vec struct {
	lanes Lanes
	r     *register
}

// Lanes returns the lanes that a is cut into.
func (a Vec) Lanes() Lanes { return a.lanes }

// As returns the same register, cut into lanes of another size.
func (a Vec) As(size int) Vec { return Vec{a.lanes.f.Lanes(size), a.r} }

// Set gives a the value of b.
func (a Vec) Set(b Vec) { a.lanes.f.move(a.r, b.r) }

// Copy returns a new register with the same value.
func (a Vec) Copy() Vec { return Vec{a.lanes, a.lanes.f.copy(a.r)} }

// Store stores the vector.
func (a Vec) Store(to Mem) { a.lanes.f.do(node{op: opStore, in: []*register{a.r}, mem: &to}) }

func (a Vec) pair(b Vec) []*register {
	if a.lanes.Size != b.lanes.Size {
		panic(fmt.Sprintf("lanes of %d and %d bytes meet", a.lanes.Size, b.lanes.Size))
	}
	return []*register{a.r, b.r}
}

func (a Vec) with(o op, b Vec) Vec { return a.lanes.vector(node{op: o, in: a.pair(b)}) }

func (a Vec) unary(o op, n int) Vec {
	return a.lanes.vector(node{op: o, in: []*register{a.r}, n: int64(n)})
}

// Add returns a + b, which wraps.
func (a Vec) Add(b Vec) Vec { return a.with(opAdd, b) }

// Sub returns a - b, which wraps.
func (a Vec) Sub(b Vec) Vec { return a.with(opSub, b) }

func (a Vec) saturating(o op, b Vec) Vec {
	if a.lanes.Size > 2 {
		panic("only lanes of 1 or 2 bytes saturate")
	}
	return a.with(o, b)
}

// AddSat returns a + b, or the nearest number that fits. Like the next three, it needs lanes of 1 or 2 bytes.
func (a Vec) AddSat(b Vec) Vec { return a.saturating(opAddSat, b) }

// AddSatU is the unsigned AddSat.
func (a Vec) AddSatU(b Vec) Vec { return a.saturating(opAddSatU, b) }

// SubSat returns a - b, or the nearest number that fits.
func (a Vec) SubSat(b Vec) Vec { return a.saturating(opSubSat, b) }

// SubSatU is the unsigned SubSat: it stops at zero.
func (a Vec) SubSatU(b Vec) Vec { return a.saturating(opSubSatU, b) }

// Min returns the lower of a and b.
func (a Vec) Min(b Vec) Vec { return a.extreme(opMin, b) }

// MinU is the unsigned Min.
func (a Vec) MinU(b Vec) Vec { return a.extreme(opMinU, b) }

// Max returns the higher of a and b.
func (a Vec) Max(b Vec) Vec { return a.extreme(opMax, b) }

// MaxU is the unsigned Max.
func (a Vec) MaxU(b Vec) Vec { return a.extreme(opMaxU, b) }

// extreme compares and selects where there is no instruction for 64-bit lanes.
func (a Vec) extreme(o op, b Vec) Vec {
	if a.lanes.Size < 8 || a.lanes.f.evex {
		return a.with(o, b)
	}
	x, y := a, b
	if o == opMinU || o == opMaxU {
		sign := a.lanes.all(-1 << 63)
		x, y = a.Xor(sign), b.Xor(sign)
	}
	if o == opMin || o == opMinU {
		x, y = y, x
	}
	return x.Greater(y).Select(a, b)
}

// And returns a & b. On AVX-512 a logical operation takes in those that lead to it, up to three inputs.
func (a Vec) And(b Vec) Vec { return a.with(opAnd, b) }

// Or returns a | b.
func (a Vec) Or(b Vec) Vec { return a.with(opOr, b) }

// Xor returns a ^ b.
func (a Vec) Xor(b Vec) Vec { return a.with(opXor, b) }

// AndNot returns a &^ b.
func (a Vec) AndNot(b Vec) Vec { return b.with(opClear, a) }

// Not returns ^a.
func (a Vec) Not() Vec {
	if a.lanes.f.Target == avx2 {
		return a.Xor(a.lanes.all(-1))
	}
	return a.unary(opNot, 0)
}

// ShiftLeft returns a << n, for n from 1 to less than a lane's bits.
func (a Vec) ShiftLeft(n int) Vec {
	switch {
	case n == 1:
		return a.Add(a) // more units add than shift
	case a.lanes.Size == 1 && a.lanes.f.Target != neon:
		return a.As(2).ShiftLeft(n).As(1).And(a.lanes.all(0xFF << n))
	}
	return a.unary(opShiftLeft, n)
}

// ShiftRight returns a >> n, unsigned, for n from 1 to less than a lane's bits.
func (a Vec) ShiftRight(n int) Vec {
	if a.lanes.Size == 1 && a.lanes.f.Target != neon {
		return a.As(2).ShiftRight(n).As(1).And(a.lanes.all(0xFF >> n))
	}
	return a.unary(opShiftRight, n)
}

// HighBytes returns the upper byte of each lane of two, with its sign.
func (a Vec) HighBytes() Vec { return a.As(2).unary(opHighBytes, 8) }

// SumOctets adds up every eight unsigned bytes, into lanes of 8 bytes.
func (a Vec) SumOctets() Vec {
	if a.lanes.f.Target == neon {
		return a.As(8).unary(opSumOctets, 0)
	}
	return a.As(8).with(opSumOctets, a.As(8).lanes.all(0))
}

// Any tests whether a bit is set.
func (a Vec) Any() Cond { return Cond{opAny, notEqual, []*register{a.r}} }
