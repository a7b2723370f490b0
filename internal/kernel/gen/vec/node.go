package vec

import "slices"

type class uint8

const (
	scalar class = iota
	vector
	mask // only on AVX-512; elsewhere a mask is a vector
)

type register struct {
	class  class
	id     int
	number int // the machine's register, once assigned
}

// op is what a node does. Where x86 can take an input from memory, that input is the last.
type op uint8

const (
	opMove op = iota
	opLoad
	opStore
	opAdd
	opSub
	opAnd
	opOr
	opXor
	opShiftLeft
	opShiftRight

	opLabel
	opJump
	opCompare // and jump
	opAny     // and jump
	opReturn
	opAlign

	opArgument
	opResult
	opConst
	opAddress
	opMul
	opTrailingZeros

	opClear // the first input's bits in the second
	opNot
	opLogic // n is the truth table of three inputs
	opAddSat
	opAddSatU
	opSubSat
	opSubSatU
	opMin
	opMinU
	opMax
	opMaxU
	opEqual
	opGreater
	opSelect // mask, otherwise, then
	opBlend  // otherwise, then; n has a bit for each lane
	opToMask
	opFromMask
	opBits
	opNibbles // NEON: four bits of each byte
	opHighBytes
	opZero
	opBroadcast
	opLoadLow
	opWiden
	opFirst
	opStoreFirst
	opShiftIn
	opRotateBlocks
	opZipLow
	opZipHigh
	opLookup
	opLookupOr // NEON: otherwise, table, indices
	opPermute
	opPermuteTwo // AVX-512: first table, second table, indices
	opSumOctets
)

// node is an operation of the layer or, once lowered, an instruction of the machine.
type node struct {
	op    op
	size  int // of a lane or an access, in bytes
	out   *register
	in    []*register
	mem   *Mem
	n     int64
	name  string
	label *Label
	// On AVX-512, lanes that are not in guard get those of keep.
	guard, keep *register

	dying []*register   // the inputs that nothing reads afterwards
	text  func() string // of an instruction, once registers are assigned
	// On x86, a test that is only for zero is not needed after an instruction that notes it.
	onlyZero, notesZero bool
}

func (n *node) reads() []*register {
	all := append(slices.Clone(n.in), n.guard, n.keep)
	if n.mem != nil {
		all = append(all, n.mem.base, n.mem.index)
	}
	return slices.DeleteFunc(all, func(r *register) bool { return r == nil })
}

func (n *node) dies(r *register) bool { return slices.Contains(n.dying, r) }

func (n *node) fallsThrough() bool { return n.op != opJump && n.op != opReturn }
