package vec

import "slices"

// These take the letter of their lanes' size.
var x86Lanewise = map[op]string{
	opAdd: "VPADD", opSub: "VPSUB", opAddSat: "VPADDS", opAddSatU: "VPADDUS", opSubSat: "VPSUBS", opSubSatU: "VPSUBUS",
	opMin: "VPMINS", opMinU: "VPMINU", opMax: "VPMAXS", opMaxU: "VPMAXU", opEqual: "VPCMPEQ", opGreater: "VPCMPGT",
	opShiftLeft: "VPSLL", opShiftRight: "VPSRL", opHighBytes: "VPSRA",
}

var (
	x86Logic = map[op]string{opAnd: "AND", opOr: "OR", opXor: "XOR", opClear: "ANDN"}
	x86Other = map[op]string{opLookup: "VPSHUFB", opPermute: "VPERMD", opSumOctets: "VPSADBW"}
	x86Zips  = map[op]string{opZipLow: "VPUNPCKL", opZipHigh: "VPUNPCKH"}
)

func x86Letter(size int) string { return "BWDQ"[log2(size):][:1] }

// write adds an instruction that computes a node's result, under its guard if it has one.
func (x x86) write(n *node, name string, inputs ...operand) {
	if n.guard == nil {
		x.define(name, append(inputs, x.reg(n.out))...)
		return
	}
	x.assign(n.out, n.keep)
	x.update(name, append(inputs, x.reg(n.guard), x.reg(n.out))...)
}

func (x x86) lowerVector(n *node) {
	binary := func(name string) { x.write(n, name, x.last(n), x.reg(n.in[0])) }
	switch n.op {
	case opLoad, opLoadLow, opStore, opStoreFirst, opWiden, opBroadcast, opZero, opFirst:
		x.lowerTransfer(n)
	case opSelect, opToMask, opFromMask, opAny, opBits:
		x.lowerMask(n)
	case opShiftLeft, opShiftRight, opHighBytes:
		x.write(n, x86Lanewise[n.op]+x86Letter(n.size), immediate(n.n), x.reg(n.in[0]))
	case opAnd, opOr, opXor, opClear:
		if n.out.class == mask {
			binary("K" + x86Logic[n.op] + "Q")
		} else {
			binary(x.suffixed("VP"+x86Logic[n.op], "Q"))
		}
	case opNot, opLogic:
		x.lowerLogic(n)
	case opBlend:
		x.write(n, "VPBLEND"+x86Letter(n.size), immediate(n.n), x.last(n), x.reg(n.in[0]))
	case opShiftIn:
		x.lowerShiftIn(n)
	case opPermuteTwo:
		x.assign(n.out, n.in[0])
		x.update("VPERMT2"+x86Letter(n.size), x.reg(n.in[1]), x.reg(n.in[2]), x.reg(n.out))
	case opRotateBlocks:
		x.write(n, "VPALIGNR", immediate(n.n), x.reg(n.in[0]), x.reg(n.in[0]))
	case opZipLow, opZipHigh:
		binary(x86Zips[n.op] + [...]string{"BW", "WD", "DQ", "QDQ"}[log2(n.size)])
	case opLookup, opPermute, opSumOctets:
		binary(x86Other[n.op])
	default:
		binary(x86Lanewise[n.op] + x86Letter(n.size))
	}
}

func (x x86) lowerTransfer(n *node) {
	switch n.op {
	case opLoad:
		x.write(n, x.suffixed("VMOVDQU", "64"), x.memory(n.mem))
	case opLoadLow:
		x.define(x.suffixed("VMOVDQU", "64"), x.memory(n.mem), x.part(n.out, n.size))
	case opWiden:
		x.write(n, "VPMOVZXB"+x86Letter(n.size), x.memory(n.mem))
	case opStore:
		x.use(x.suffixed("VMOVDQU", "64"), x.reg(n.in[0]), x.memory(n.mem))
	case opStoreFirst, opFirst:
		add, to := x.define, x.reg(n.out)
		if n.op == opStoreFirst {
			add, to = x.use, x.memory(n.mem)
		}
		if from := x.part(n.in[0], block); n.size < 4 {
			add("VPEXTR"+x86Letter(n.size), immediate(0), from, to)
		} else {
			add("VMOV"+x86Letter(n.size), from, to)
		}
	case opZero:
		low := x.part(n.out, block)
		x.define(x.suffixed("VPXOR", "Q"), low, low, low).in = nil
	case opBroadcast:
		x.lowerBroadcast(n)
	}
}

func (x x86) lowerBroadcast(n *node) {
	switch {
	case n.size >= block && x.evex:
		x.write(n, map[int]string{16: "VBROADCASTI64X2", 32: "VBROADCASTI64X4"}[n.size], x.memory(n.mem))
	case n.size == block:
		x.write(n, "VBROADCASTI128", x.memory(n.mem))
	case n.mem != nil:
		x.write(n, "VPBROADCAST"+x86Letter(n.size), x.memory(n.mem))
	case x.evex:
		x.write(n, "VPBROADCAST"+x86Letter(n.size), x.reg(n.in[0]))
	default:
		low := x.part(n.out, block)
		x.define("VMOVQ", x.reg(n.in[0]), low)
		x.write(n, "VPBROADCAST"+x86Letter(n.size), low)
	}
}

// lowerLogic writes over an input that is no longer needed, if there is one.
func (x x86) lowerLogic(n *node) {
	in := slices.Clone(n.in)
	spent := max(slices.IndexFunc(in, n.dies), 0)
	in[0], in[spent] = in[spent], in[0]
	x.assign(n.out, in[0])
	rest := [2]operand{x.reg(n.out), x.reg(n.out)}
	for i, r := range in[1:] {
		rest[i] = x.reg(r)
	}
	x.update("VPTERNLOGQ", literal("$%#02x", int64(n.truth(over(in)))), rest[1], rest[0], x.reg(n.out))
}

// lowerShiftIn moves by whole blocks first, since bytes move only within them.
func (x x86) lowerShiftIn(n *node) {
	v, upper := x.reg(n.in[0]), x.reg(x.register(vector))
	switch {
	case x.evex && n.n%4 == 0:
		x.write(n, "VALIGND", immediate(n.n/4), v, x.last(n))
		return
	case n.n > block: // only the last block of v is left
		if x.evex {
			x.define("VALIGND", immediate(3*block/4), v, x.last(n), upper)
		} else {
			x.define("VPERM2I128", immediate(0x21), x.last(n), v, upper)
		}
		x.write(n, "VPALIGNR", immediate(n.n%block), upper, x.last(n))
		return
	case x.evex:
		x.define("VALIGND", immediate(block/4), v, x.last(n), upper)
	case n.n == block:
		x.write(n, "VPERM2I128", immediate(0x21), x.last(n), v)
		return
	default:
		x.define("VPERM2I128", immediate(0x21), x.last(n), v, upper)
	}
	x.write(n, "VPALIGNR", immediate(n.n), v, upper)
}

func (x x86) lowerMask(n *node) {
	m := x.reg(n.in[0])
	switch n.op {
	case opSelect:
		if x.evex {
			x.write(n, "VPBLENDM"+x86Letter(n.size), x.last(n), x.reg(n.in[1]), m)
		} else {
			x.write(n, "VPBLENDVB", m, x.last(n), x.reg(n.in[1]))
		}
	case opToMask:
		x.write(n, "VPMOV"+x86Letter(n.size)+"2M", m)
	case opFromMask:
		x.write(n, "VPMOVM2"+x86Letter(n.size), m)
	case opAny:
		if x.evex && n.in[0].class == vector {
			v := m
			m = x.reg(x.register(mask))
			x.define("VPTESTMQ", v, v, m)
		}
		x.use([...]string{vector: "VPTEST", mask: "KORTESTQ"}[m.registers[0].class], m, m)
		x.branch(x86Jumps[n.n], n.label)
	case opBits:
		x.lowerBits(n)
	}
}

func (x x86) lowerBits(n *node) {
	switch m := n.in[0]; {
	case x.evex:
		x.write(n, "KMOVQ", x.reg(m))
	case n.size == 2:
		packed := x.part(x.register(vector), block)
		x.define("VEXTRACTI128", immediate(1), x.reg(m), packed)
		x.update("VPACKSSWB", packed, x.part(m, block), packed)
		x.write(n, "VPMOVMSKB", packed)
	default:
		x.write(n, map[int]string{1: "VPMOVMSKB", 4: "VMOVMSKPS", 8: "VMOVMSKPD"}[n.size], x.reg(m))
	}
}
