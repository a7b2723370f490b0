package main

import "github.com/galign/galign/internal/kernel/gen/vec"

// The layout of package lanes: columns in a block, and the vectors of its frame.
const (
	blockColumns = 4

	openField   = 0 // one for each gap line
	extendField = 2 // likewise
	bestField   = 4
	scoreField  = 5 // of equal letters, then of others
	topsField   = 7 // not vectors but cells: for each column v, and b for each of two lines
)

func profileVariants(*vec.Target) []vec.Variant {
	return variants("profile", []string{"16"}, func(has func(string) bool) func(*vec.Func) {
		return func(f *vec.Func) { profile(f, oneOrTwo(has("16"))) }
	})
}

func profile(f *vec.Func, size int) {
	lanes, dst, tables := f.Lanes(size), f.Arg("profile"), f.Arg("tables")
	var codes [blockColumns]vec.Vec
	for c := range codes {
		// The high byte of a wide lane looks up nothing.
		codes[c] = lanes.Widen(f.Arg("codes").At(c * f.Size)).And(lanes.Splat(tableSize - 1))
		if size == 2 {
			codes[c] = codes[c].Or(lanes.Splat(0xFF00))
		}
	}
	f.Count(f.Arg("letters"), 1, func(vec.Int) {
		low, high := f.Lanes(1).Table32(tables.At(0)), f.Lanes(1).Table32(tables.At(tableSize))
		for c, code := range codes {
			scores := low.Lookup(code.As(1)).As(size)
			if size == 2 {
				scores = scores.Or(high.Lookup(code.As(1)).As(2).ShiftLeft(8))
			}
			scores.Store(dst.At(c * f.Size))
		}
		dst.Advance(blockColumns * f.Size)
		tables.Advance(2 * tableSize)
	})
}

func gapVariants(*vec.Target) []vec.Variant {
	rough := vec.Variant{Number: 32, Name: "gapsRough", Body: func(f *vec.Func) {
		sweep{Func: f, lanes: f.Lanes(1), lines: 1, frame: f.Arg("frame")}.rough()
	}}
	return append(variants("gaps", []string{"16", "TwoPiece", "Local", "Recorded", "Paired"}, func(has func(string) bool) func(*vec.Func) {
		if (has("Recorded") || has("Paired")) && (has("Local") || has("TwoPiece")) || has("Paired") && has("16") {
			return nil
		}
		return func(f *vec.Func) {
			s := sweep{Func: f, lanes: f.Lanes(oneOrTwo(has("16"))), lines: oneOrTwo(has("TwoPiece")), frame: f.Arg("frame"), paired: has("Paired")}
			// A second gap line leaves registers for half a block.
			for first := 0; first < blockColumns; first += blockColumns / s.lines {
				if has("Local") {
					s.local(first, blockColumns/s.lines)
				} else {
					s.differences(first, blockColumns/s.lines, has("Recorded"))
				}
			}
		}
	}), rough)
}

type sweep struct {
	*vec.Func
	lanes vec.Lanes
	lines int
	frame vec.Int
	// paired says that offsets are the rows' own codes, a vector for each, and that profile is those of the columns.
	paired bool
}

// field returns a constant of the frame. With two gap lines it is loaded where it is used.
func (s sweep) field(n int) func() vec.Vec {
	load := func() vec.Vec { return s.lanes.Load(s.frame.At(n * s.Size)) }
	if s.lines > 1 && s.Vectors < 32 {
		return load
	}
	held := load()
	return func() vec.Vec { return held }
}

// eachRow gives body a row's H or u, its deletions and its scores in a column. It stores what body leaves in the first two.
func (s sweep) eachRow(body func(own *vec.Vec, deletions []vec.Vec, scores func(column int) vec.Vec)) {
	state, offsets, profile := s.Arg("state"), s.Arg("offsets"), s.Arg("profile")
	step, mismatch := 2, s.field(scoreField+1)
	if s.paired {
		step = s.Size
	}
	end := s.Arg("rows").Mul(s.Const(step)).Add(offsets)
	s.Repeat(func() vec.Cond {
		row := offsets.At(0).Uint(2).Add(profile)
		scores := func(column int) vec.Vec { return s.lanes.Load(row.At(column * s.Size)) }
		if s.paired {
			codes := s.lanes.Load(offsets.At(0))
			scores = func(column int) vec.Vec {
				return codes.Equal(s.lanes.Load(profile.At(column*s.Size))).Select(s.lanes.Load(s.frame.At(scoreField*s.Size)), mismatch())
			}
		}
		own, deletions := s.lanes.Load(state.At(0)), make([]vec.Vec, s.lines)
		for line := range deletions {
			deletions[line] = s.lanes.Load(state.At((1 + line) * s.Size))
		}
		body(&own, deletions, scores)
		own.Store(state.At(0))
		for line, deletion := range deletions {
			deletion.Store(state.At((1 + line) * s.Size))
		}
		state.Advance((1 + s.lines) * s.Size)
		offsets.Advance(step)
		return offsets.NotEqual(end)
	})
}

func (s sweep) differences(first, columns int, recorded bool) {
	open, steep, record := [2]func() vec.Vec{s.field(openField), s.field(openField + 1)}, s.field(extendField), s.Arg("record")
	down := make([][3]vec.Vec, columns) // v, then b for each line
	for c := range down {
		for k := range 1 + s.lines {
			down[c][k] = s.lanes.BroadcastFrom(s.frame.At(topsField*s.Size + (3*(first+c)+k)*s.lanes.Size))
		}
	}
	s.eachRow(func(u *vec.Vec, a []vec.Vec, scores func(int) vec.Vec) {
		for c := range down {
			v, b := down[c][0], down[c][1:1+s.lines]
			if recorded {
				a[0].Store(record.At(2 * c * s.Size))
				b[0].Store(record.At((2*c + 1) * s.Size))
			}
			z := scores(first + c)
			for line := range a {
				z = z.Max(b[line]).Max(a[line])
			}
			for line := range a {
				opened := z.Sub(open[line]())
				across, below := a[line].Max(opened).Sub(v), b[line].Max(opened).Sub(*u)
				if line < s.lines-1 {
					across, below = across.Sub(steep()), below.Sub(steep())
				}
				a[line] = across
				b[line].Set(below)
			}
			next := z.Sub(v)
			v.Set(z.Sub(*u))
			*u = next
		}
		if recorded {
			record.Advance(2 * blockColumns * s.Size)
		}
	})
	for c := range down {
		down[c][0].Store(s.Arg("plane").At((first + c) * s.Size))
	}
}

// Local scores count from the lowest cell value, so saturation is the floor of zero.
func (s sweep) local(first, columns int) {
	open, extend := [2]func() vec.Vec{s.field(openField), s.field(openField + 1)}, [2]func() vec.Vec{s.field(extendField), s.field(extendField + 1)}
	best, zero := s.lanes.Load(s.frame.At(bestField*s.Size)), s.lanes.Splat(-1<<(8*s.lanes.Size-1))
	down := make([][3]vec.Vec, columns) // H up and left, then the insertion of each line
	for c := range down {
		for k := range 1 + s.lines {
			down[c][k] = zero.Copy()
		}
	}
	s.eachRow(func(left *vec.Vec, deletions []vec.Vec, scores func(int) vec.Vec) {
		for c := range down {
			diagonal, insertions := down[c][0], down[c][1:1+s.lines]
			h := diagonal.AddSat(scores(first + c))
			diagonal.Set(*left)
			best.Set(best.Max(h)) // no best alignment ends in a gap
			for line := range deletions {
				h = h.Max(insertions[line]).Max(deletions[line])
			}
			for line := range deletions {
				opened := h.SubSat(open[line]())
				deletions[line] = deletions[line].SubSat(extend[line]()).Max(opened)
				insertions[line].Set(insertions[line].SubSat(extend[line]()).Max(opened))
			}
			*left = h
		}
	})
	best.Store(s.frame.At(bestField * s.Size))
}

// rough has one gap state for deletions and insertions alike.
func (s sweep) rough() {
	open, extend := s.field(openField), s.field(extendField)
	best, zero := s.lanes.Load(s.frame.At(bestField*s.Size)), s.lanes.Splat(-1<<7)
	var diagonals, above [blockColumns]vec.Vec
	for c := range above {
		diagonals[c], above[c] = zero.Copy(), zero.Copy()
	}
	s.eachRow(func(left *vec.Vec, gaps []vec.Vec, scores func(int) vec.Vec) {
		for c := range above {
			step := diagonals[c].AddSat(scores(c))
			gap := step.SubSat(open()).Max(above[c]).Max(gaps[0])
			diagonals[c].Set(*left)
			*left = step.Max(gap)
			above[c].Set(gap.SubSat(extend()))
			gaps[0] = above[c]
		}
		best.Set(best.Max(gaps[0]))
	})
	best.Store(s.frame.At(bestField * s.Size))
}
