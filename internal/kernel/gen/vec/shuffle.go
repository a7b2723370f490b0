package vec

// First returns lane 0, unsigned.
func (a Vec) First() Int {
	return a.lanes.f.integer(node{op: opFirst, size: a.lanes.Size, in: []*register{a.r}})
}

// StoreFirst stores lane 0.
func (a Vec) StoreFirst(to Mem) {
	if a.lanes.f.Target == neon && a.lanes.Size < 4 {
		a.First().Store(to, a.lanes.Size)
		return
	}
	a.lanes.f.do(node{op: opStoreFirst, size: a.lanes.Size, in: []*register{a.r}, mem: &to})
}

// Reduce combines all lanes, in no order, and returns the bits of the result.
func (a Vec) Reduce(combine func(a, b Vec) Vec) Int {
	for half := a.lanes.f.Size / 2; half >= a.lanes.Size; half /= 2 {
		if half < block {
			a = combine(a, a.unary(opRotateBlocks, half))
		} else {
			a = combine(a, a.shiftIn(a, half))
		}
	}
	return a.First()
}

// ShiftIn moves each lane to the one before, and puts lane 0 of next in the last.
func (a Vec) ShiftIn(next Vec) Vec { return a.shiftIn(next, a.lanes.Size) }

// ShiftInFrom is ShiftIn with a lane from memory. It may read 32 bytes.
func (a Vec) ShiftInFrom(next Mem) Vec {
	if a.lanes.f.evex { // a whole vector would often straddle two cache lines
		return a.ShiftIn(a.lanes.vector(node{op: opLoadLow, size: block, mem: &next}))
	}
	return a.ShiftIn(a.lanes.Load(next))
}

// ShiftOn moves each lane to the next, and puts the last lane of before in lane 0.
func (a Vec) ShiftOn(before Vec) Vec { return before.shiftIn(a, a.lanes.f.Size-a.lanes.Size) }

func (a Vec) shiftIn(next Vec, bytes int) Vec {
	if l := a.lanes; l.f.evex && l.Size == 2 && bytes%4 != 0 { // one instruction in place of two
		indices := l.constant(func(lane int) int { return lane + bytes/2 })
		return l.vector(node{op: opPermuteTwo, in: append(a.pair(next), indices.r)})
	}
	return a.lanes.vector(node{op: opShiftIn, in: a.pair(next), n: int64(bytes)})
}

// Alternate takes runs of some bytes from a and from odd in turn.
func (a Vec) Alternate(odd Vec, run int) Vec {
	f := a.lanes.f
	if f.Target == avx2 && run > 1 {
		size, bits := min(run, 4), int64(0)
		for lane := range 8 {
			bits |= int64(lane*size/run%2) << lane
		}
		return a.lanes.vector(node{op: opBlend, size: size, in: a.pair(odd), n: bits})
	}
	size := min(run, 8)
	isOdd := f.Lanes(size).fixed(func(lane int) bool { return lane*size/run%2 == 1 })
	return isOdd.Select(odd.As(size), a.As(size)).As(a.lanes.Size)
}

// ZipLow takes lanes from a and b in turn, from the first half of each 16 bytes.
func (a Vec) ZipLow(b Vec) Vec { return a.with(opZipLow, b) }

// ZipHigh is ZipLow for the second halves.
func (a Vec) ZipHigh(b Vec) Vec { return a.with(opZipHigh, b) }

// Lookup returns the bytes of a [Lanes.Table] at indices below 16, and 0 at those from 128.
// What other indices give depends on the target.
func (a Vec) Lookup(indices Vec) Vec { return a.with(opLookup, indices) }

// Table32 is a table of 32 bytes in one or two registers.
type Table32 struct{ low, high Vec }

// Table32 loads 32 bytes, as entries of 1 or 4 bytes.
func (l Lanes) Table32(from Mem) Table32 {
	switch {
	case l.Size == 1 || l.f.Target == neon:
		return Table32{l.Table(from), l.Table(from.Plus(block))}
	case l.f.Size > 2*block:
		return Table32{low: l.vector(node{op: opBroadcast, size: 2 * block, mem: &from})}
	}
	return Table32{low: l.Load(from)}
}

// Lookup returns the entries at some indices, modulo the number of entries. A byte from 128 gives 0.
func (t Table32) Lookup(indices Vec) Vec {
	l, bytes := t.low.lanes, t.low.As(1).lanes
	switch {
	case l.f.Target == neon:
		if l.Size == 1 {
			indices = indices.And(l.all(0x9F))
		} else {
			indices = indices.And(l.all(7)).with(opMul, l.all(0x04040404)).Or(l.all(0x03020100)).As(1)
		}
		low := t.low.As(1).Lookup(indices)
		return l.vector(node{op: opLookupOr, in: []*register{low.r, t.high.r, indices.Xor(bytes.all(block)).r}})
	case l.Size == 4:
		return indices.with(opPermute, t.low)
	}
	// On x86 it is a lane's top bit that selects.
	isHigh, low := indices.As(2).ShiftLeft(3).As(1).Mask(), t.low.Lookup(indices)
	return isHigh.Select(t.high.Lookup(indices), low)
}
