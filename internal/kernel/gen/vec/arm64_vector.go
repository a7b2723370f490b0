package vec

// The instructions that Go's assembler has, for lanes of any size and for bits.
var (
	armLanewise = map[op]string{opAdd: "VADD", opSub: "VSUB", opMinU: "VUMIN", opMaxU: "VUMAX", opEqual: "VCMEQ", opZipLow: "VZIP1", opZipHigh: "VZIP2"}
	armLogic    = map[op]string{opAnd: "VAND", opOr: "VORR", opXor: "VEOR"}
	// The others, by their names in armWords.
	armLacking = map[op]string{
		opAddSat: "sqadd", opAddSatU: "uqadd", opSubSat: "sqsub", opSubSatU: "uqsub", opMin: "smin", opMax: "smax", opGreater: "cmgt", opMul: "mul",
	}
)

// arranged names a vector with lanes of some size.
func arranged(r *register, size int) operand {
	return format("V%d."+[...]string{"B16", "H8", "S4", "D2"}[log2(size)], r)
}

func firstLane(r *register, size int) operand {
	return format("V%d."+"BHSD"[log2(size):][:1]+"[0]", r)
}

func bytes(r *register) operand { return arranged(r, 1) }

// list names a vector as a list of one.
func list(o operand) operand {
	return operand{func() string { return "[" + o.text() + "]" }, o.registers}
}

func (a *arm64) lowerVector(n *node) {
	switch n.op {
	case opLoad, opLoadLow, opStore, opStoreFirst, opWiden, opBroadcast, opZero, opFirst:
		a.lowerTransfer(n)
	case opSelect, opAny, opBits:
		a.lowerMask(n)
	case opShiftLeft:
		a.define("VSHL", immediate(n.n), arranged(n.in[0], n.size), arranged(n.out, n.size))
	case opShiftRight:
		a.define("VUSHR", immediate(n.n), arranged(n.in[0], n.size), arranged(n.out, n.size))
	case opAnd, opOr, opXor:
		a.define(armLogic[n.op], bytes(n.in[1]), bytes(n.in[0]), bytes(n.out))
	case opClear:
		a.word("bic", 1, n.out, n.in[1], n.in[0])
	case opHighBytes:
		a.word("sshr", 1, n.out, n.in[0])
	case opNibbles:
		a.word("shrn", 1, n.out, n.in[0])
	case opNot:
		a.word("mvn", 1, n.out, n.in[0])
	case opShiftIn, opRotateBlocks:
		a.define("VEXT", immediate(n.n), bytes(n.in[len(n.in)-1]), bytes(n.in[0]), bytes(n.out))
	case opLookup:
		a.define("VTBL", bytes(n.in[1]), list(bytes(n.in[0])), bytes(n.out))
	case opLookupOr:
		a.assign(n.out, n.in[0])
		a.update("VTBX", bytes(n.in[2]), list(bytes(n.in[1])), bytes(n.out))
	case opSumOctets:
		a.word("uaddlp", 1, n.out, n.in[0])
		a.word("uaddlp", 2, n.out, n.out)
		a.word("uaddlp", 4, n.out, n.out)
	default:
		if name, ok := armLanewise[n.op]; ok {
			a.define(name, arranged(n.in[1], n.size), arranged(n.in[0], n.size), arranged(n.out, n.size))
		} else {
			a.word(armLacking[n.op], n.size, n.out, n.in...)
		}
	}
}

func (a *arm64) lowerTransfer(n *node) {
	moves := map[int]string{4: "FMOVS", 8: "FMOVD", block: "FMOVQ"}
	load := func(size int) { a.define(moves[size], a.memory(n.mem, size), format("F%d", n.out)) }
	store := func(size int) { a.use(moves[size], format("F%d", n.in[0]), a.memory(n.mem, size)) }
	switch n.op {
	case opLoad:
		load(block)
	case opLoadLow:
		load(n.size)
	case opWiden:
		load(max(block/n.size, 4))
		for size := 1; size < n.size; size *= 2 {
			a.update("VUXTL", format("V%d."+[...]string{"B8", "H4", "S2"}[log2(size)], n.out), arranged(n.out, 2*size))
		}
	case opStore:
		store(block)
	case opStoreFirst:
		store(n.size)
	case opFirst:
		a.define("VMOV", firstLane(n.in[0], n.size), integer(n.out))
	case opZero:
		a.define("VMOVI", immediate(0), bytes(n.out))
	case opBroadcast:
		if n.mem == nil {
			a.define("VDUP", integer(n.in[0]), arranged(n.out, n.size))
			return
		}
		from := a.register(scalar)
		a.address(n.mem, from)
		a.define("VLD1R", format("(R%d)", from), list(arranged(n.out, n.size)))
	}
}

func (a *arm64) lowerMask(n *node) {
	m, v := n.in[0], a.register(vector)
	switch n.op {
	case opSelect:
		// There is a form that writes over each of the inputs.
		switch otherwise, then := n.in[1], n.in[2]; {
		case n.dies(otherwise):
			a.assign(n.out, otherwise)
			a.update("VBIT", bytes(m), bytes(then), bytes(n.out))
		case n.dies(then):
			a.assign(n.out, then)
			a.update("VBIF", bytes(m), bytes(otherwise), bytes(n.out))
		default:
			a.assign(n.out, m)
			a.update("VBSL", bytes(otherwise), bytes(then), bytes(n.out))
		}
	case opAny:
		half := integer(a.register(scalar))
		a.word("umaxp", 4, v, m, m)
		a.define("VMOV", firstLane(v, 8), half)
		a.branch(armZeroJumps[n.n], n.label, half)
	case opBits:
		// Each lane has its own bit by now, and the two halves of a vector of bytes add up apart.
		for range min(log2(block/n.size), 3) {
			a.define("VADDP", arranged(m, n.size), arranged(m, n.size), arranged(v, n.size))
			m = v
		}
		a.define("VMOV", firstLane(v, 2), integer(n.out))
	}
}
