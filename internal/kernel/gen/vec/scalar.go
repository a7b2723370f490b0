package vec

// Int is a 64-bit register: a signed number or a pointer.
type Int struct {
	f *Func
	r *register
}

// Mem is a place in memory. No access needs alignment.
type Mem struct {
	f             *Func
	base, index   *register
	scale, offset int
	symbol        string // stands for base
}

// At addresses memory at a fixed distance from a pointer.
func (a Int) At(offset int) Mem { return Mem{f: a.f, base: a.r, offset: offset} }

// Index addresses memory at a + index*scale, for a scale of 1, 2, 4 or 8.
func (a Int) Index(index Int, scale int) Mem {
	return Mem{f: a.f, base: a.r, index: index.r, scale: scale}
}

// Plus returns the place some bytes on.
func (m Mem) Plus(offset int) Mem {
	m.offset += offset
	return m
}

// Address returns a pointer to the place.
func (m Mem) Address() Int { return m.f.integer(node{op: opAddress, mem: &m}) }

// Uint loads an unsigned number of 1, 2, 4 or 8 bytes.
func (m Mem) Uint(size int) Int { return m.f.integer(node{op: opLoad, size: size, mem: &m}) }

// Int loads a signed number of 1, 2, 4 or 8 bytes.
func (m Mem) Int(size int) Int { return m.f.integer(node{op: opLoad, size: size, mem: &m, n: 1}) }

// Store stores the lowest 1, 2, 4 or 8 bytes.
func (a Int) Store(to Mem, size int) {
	a.f.do(node{op: opStore, size: size, in: []*register{a.r}, mem: &to})
}

func (f *Func) integer(n node) Int { return Int{f, f.value(scalar, n)} }

// Const returns a register that holds n. Unless it is Set, it becomes an immediate where it can.
func (f *Func) Const(n int) Int { return f.integer(node{op: opConst, n: int64(n)}) }

// Set gives a the value of b.
func (a Int) Set(b Int) { a.f.move(a.r, b.r) }

// Copy returns a new register with the same value.
func (a Int) Copy() Int { return Int{a.f, a.f.copy(a.r)} }

// Plus returns a + n.
func (a Int) Plus(n int) Int { return a.At(n).Address() }

// Advance adds n to a itself.
func (a Int) Advance(n int) { a.Set(a.Plus(n)) }

func (a Int) with(o op, b Int) Int { return a.f.integer(node{op: o, in: []*register{a.r, b.r}}) }

// Add returns a + b.
func (a Int) Add(b Int) Int { return a.with(opAdd, b) }

// Sub returns a - b.
func (a Int) Sub(b Int) Int { return a.with(opSub, b) }

// Mul returns a * b.
func (a Int) Mul(b Int) Int { return a.with(opMul, b) }

// And returns a & b.
func (a Int) And(b Int) Int { return a.with(opAnd, b) }

// Or returns a | b.
func (a Int) Or(b Int) Int { return a.with(opOr, b) }

// Xor returns a ^ b.
func (a Int) Xor(b Int) Int { return a.with(opXor, b) }

// ShiftLeft returns a << b, for b below 64.
func (a Int) ShiftLeft(b Int) Int { return a.with(opShiftLeft, b) }

// ShiftRight returns a >> b, unsigned, for b below 64.
func (a Int) ShiftRight(b Int) Int { return a.with(opShiftRight, b) }

// TrailingZeros returns the place of the lowest bit that is set, or 64.
func (a Int) TrailingZeros() Int { return a.trailingZeros(8) }

// trailingZeros looks at 4 bytes or 8. Only x86 tells them apart.
func (a Int) trailingZeros(size int) Int {
	return a.f.integer(node{op: opTrailingZeros, size: size, in: []*register{a.r}})
}

func (a Int) is(r relation, b Int) Cond { return Cond{opCompare, r, []*register{a.r, b.r}} }

// Equal tests a == b.
func (a Int) Equal(b Int) Cond { return a.is(equal, b) }

// NotEqual tests a != b.
func (a Int) NotEqual(b Int) Cond { return a.is(notEqual, b) }

// Less tests a < b.
func (a Int) Less(b Int) Cond { return a.is(less, b) }

// Greater tests a > b.
func (a Int) Greater(b Int) Cond { return a.is(greater, b) }

// NonZero tests a != 0.
func (a Int) NonZero() Cond { return a.NotEqual(a.f.Const(0)) }
