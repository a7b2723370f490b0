package lanes

import (
	"math"
	"unsafe"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
)

// The vectors of a frame. The generator knows them.
const (
	openField   = 0 // one for each gap line; if local, with the first letter
	extendField = 2 // likewise; if not local, the steepness of the first
	bestField   = 4
	scoreField  = 5 // if paired: of equal letters, then of others
	topsField   = 7 // for each column three cells: v, and b for each line
	frameFields = topsField + blockColumns
)

// Gaps computes Gotoh's recurrence with one or two gap lines and any substitution scores.
//
// Alignments that are not local use the differences of package gotoh, which fit T if gotoh.CellSize
// says so. A target is padded with a letter that scores 0, which carries its ends to the group's
// last column. Local alignments keep plain scores, counted from T's lowest value so that saturation
// is the floor of zero. Cells of two bytes take a group in two halves.
type Gaps[T narrow] struct {
	set   simd.Set
	lanes int
	model *kernel.Model
	codes []byte // the model's code for each target code
	ends  Ends
	local bool
	rough bool

	rows    int
	queries *Group // if each lane has its own
	query   []byte
	offsets []uint16      // by row: where its letter's scores are in the profile, in bytes
	tables  [][2][32]byte // for each letter of the query: the low and high bytes of its scores
	frame   []T
	profile []T // by letter of the query, column of the block, and lane
	state   []T // by row: u or H, then the deletion of each line
	foot    []T
	totals  totals
	outline outline[T]
	recording[T]
}

// NewGaps returns a kernel for a model without per-letter gaps, and for targets whose code c stands for codes[c].
func NewGaps[T narrow](set simd.Set, model *kernel.Model, codes []byte, ends Ends, local bool) *Gaps[T] {
	k := &Gaps[T]{set: set, lanes: set.Size() / sizeOf[T](), model: model, codes: codes, ends: ends, local: local}
	k.frame = make([]T, frameFields*k.lanes)
	for line, gap := range model.Gaps {
		open, extend := gap.Open, model.Steepness(line)
		if local {
			open, extend = gap.Open+gap.Extend, gap.Extend
		}
		kernel.Fill(k.field(openField+line), T(open))
		kernel.Fill(k.field(extendField+line), T(extend))
	}
	return k
}

// NewRough returns a kernel for an upper bound on local scores, at two thirds of their cost. The model's LocalSize must be 1.
//
// It has one gap state, so a gap may turn from one sequence to the other without opening again,
// and it takes the cheaper price of each line. It looks for the best score only in the gap state of a
// block's last column, which is at most the price of a gap across the block below any cell of that row.
func NewRough(set simd.Set, model *kernel.Model, codes []byte) *Gaps[int8] {
	cheap := *model
	cheap.Gaps, cheap.Open = []kernel.Gap{{Open: model.Gaps[0].Open, Extend: model.LongExtend}}, model.Gaps[0].Open
	k := NewGaps[int8](set, &cheap, codes, Ends{}, true)
	k.rough = true
	kernel.Fill(k.field(openField), int8(cheap.Open))
	return k
}

func sizeOf[T narrow]() int { return int(unsafe.Sizeof(T(0))) }

func highest[T narrow]() int64 { return 1<<(8*sizeOf[T]()-1) - 1 }

// LocalSize returns the bytes of the narrowest cell that holds a model's prices for local alignment, or more than 2.
func LocalSize(model *kernel.Model) int {
	most := max(model.Best, model.Open+model.Gaps[0].Extend)
	for target := range model.Letters {
		for query := range model.Letters {
			most = max(most, -model.Score(byte(target), byte(query)))
		}
	}
	return 1 + bit(1, most > math.MaxInt8) + bit(2, most > math.MaxInt16)
}

func (k *Gaps[T]) field(n int) []T { return k.frame[n*k.lanes:][:k.lanes] }

// Cost implements Kernel.
func (k *Gaps[T]) Cost() float64 {
	const first, further, spared, twin = 9, 8, 3, 40
	return float64((first + further*(len(k.model.Gaps)-1) - bit(spared, k.rough)) * sizeOf[T]() * (1 + bit(twin, k.set == simd.Portable)))
}

// score returns s of the recurrence. One that is too low ever to be optimal is raised to one that fits and is still too low.
func (k *Gaps[T]) score(score int64) T {
	if k.local {
		return T(score)
	}
	return T(max(score+2*k.model.LongExtend, -2*k.model.Open-1))
}

// Load makes a query, in the model's codes and not empty, the one that is scored.
func (k *Gaps[T]) Load(query []byte) {
	var places [256]uint16 // plus one
	k.rows, k.queries = len(query), nil
	k.query, k.offsets, k.tables = query, kernel.Grow(k.offsets, len(query)), k.tables[:0]
	for i, letter := range query {
		if places[letter] == 0 {
			var table [2][32]byte
			for code := range table[0] {
				s := k.score(0)
				if code < len(k.codes) {
					s = k.score(k.model.Score(k.codes[code], letter))
				}
				table[0][code], table[1][code] = byte(s), byte(int16(s)>>8)
			}
			k.tables = append(k.tables, table)
			places[letter] = uint16(len(k.tables))
		}
		k.offsets[i] = (places[letter] - 1) * uint16(blockColumns*k.set.Size())
	}
	k.profile = kernel.Grow(k.profile, len(k.tables)*blockColumns*k.lanes)
}

// Score implements Kernel.
func (k *Gaps[T]) Score(g *Group, band Band, scores *Scores) {
	for first := 0; first < g.Len(); first += k.lanes {
		k.sweep(g, first, band, scores, false)
	}
}

// rise returns the gain in H' along a first row or column at its n-th letter, counted from 1.
func (k *Gaps[T]) rise(n int, free bool) T {
	if free {
		return T(k.model.LongExtend)
	}
	return T(k.model.LongExtend + k.model.GapCost(n-1) - k.model.GapCost(n))
}

// opening returns the cell of a gap that opens after a rise.
func (k *Gaps[T]) opening(rise T, line int) T {
	return rise - T(k.model.Gaps[line].Open+k.model.Steepness(line))
}

// enter sets rows from+1 to to as they join the band in some column, and returns what they add to the score.
// Away from column 0 they hold an insertion.
func (k *Gaps[T]) enter(from, to, column int) (gain int32) {
	fields := 1 + len(k.model.Gaps)
	if k.local {
		kernel.Fill(k.state[from*fields*k.lanes:to*fields*k.lanes], T(-highest[T]()-1))
		return 0
	}
	for i := from; i < to; i++ {
		rise, row := T(bit(int(-k.model.Open), i == from)), k.state[i*fields*k.lanes:][:fields*k.lanes]
		if column == 0 {
			rise = k.rise(i+1, k.ends.QueryStart)
		}
		fill(row[:k.lanes], rise)
		for line := range k.model.Gaps {
			fill(row[(1+line)*k.lanes:][:k.lanes], k.opening(rise, line))
		}
		gain += int32(rise) - int32(k.model.LongExtend)
	}
	return gain
}

// fill is kernel.Fill for one vector, where that function's set-up would take most of the time.
func fill[T narrow](vector []T, v T) {
	word := uint64(uint16(v)) * 0x0001000100010001
	if sizeOf[T]() == 1 {
		word = uint64(uint8(v)) * ones
	}
	words := wordsOf(vector)
	for i := range words {
		words[i] = word
	}
}

// setTops describes the row above a block. Away from row 0 it holds a deletion.
func (k *Gaps[T]) setTops(top, from int) {
	for c := range blockColumns {
		rise, tops := T(bit(int(-k.model.Open), c == 0)), k.frame[topsField*k.lanes+3*c:][:3]
		if top == 0 {
			rise = k.rise(from+c+1, k.ends.TargetStart)
		}
		tops[0], tops[1], tops[2] = rise, k.opening(rise, 0), k.opening(rise, len(k.model.Gaps)-1)
	}
}

// sweep scores a vector of lanes from first on.
func (k *Gaps[T]) sweep(g *Group, first int, band Band, scores *Scores, recorded bool) {
	n, width, rowCells := k.rows, k.set.Size(), (1+len(k.model.Gaps))*k.lanes
	if k.local {
		band.Hi++ // the first row of a block lacks its diagonal step
		kernel.Fill(k.field(bestField), T(-highest[T]()-1))
	}
	columns := band.columns(g, n)
	k.state, k.foot = kernel.Grow(k.state, n*rowCells), kernel.Grow(k.foot, (columns+1)*k.lanes)
	clear(k.foot[:k.lanes])
	o := &k.outline
	*o = outline[T]{foot: run[T]{gains: k.foot, steps: columns + 1, stride: k.lanes, slope: int32(k.model.LongExtend)}, reached: columns + 1, carried: true}
	variant := bit(1, sizeOf[T]() == 2) + bit(2, len(k.model.Gaps) == 2) + bit(4, k.local) + bit(8, recorded) + bit(16, k.queries != nil)
	if k.rough {
		variant = 32
	}
	var top, bottom, lastTop int
	for from := 0; from < columns; from += blockColumns {
		entered := bottom
		if top, bottom = band.rows(from, from+blockColumns, n); entered < bottom {
			if o.descent += k.enter(entered, bottom, from); bottom == n {
				o.reached = from
			}
		}
		if !k.local && lastTop == 0 {
			k.setTops(top, from)
		}
		lastTop = top
		var record []T
		if recorded {
			record = k.nextBlock(top, bottom, k.lanes)
		}
		k.block(variant, g.codes[from*width+first:], top, bottom, k.foot[(from+1)*k.lanes:], record)
	}
	if !k.local {
		o.side, k.sideTop = run[T]{gains: k.state[top*rowCells:], steps: bottom - top, stride: rowCells, slope: o.foot.slope}, top
		o.best(&k.totals, k.set, g, first, k.lanes, k.ends, scores[first:])
		return
	}
	for lane, best := range k.field(bestField)[:min(k.lanes, g.Len()-first)] {
		cell := int64(best) + int64(bit(int(k.model.GapCost(blockColumns)), k.rough))
		if scores[first+lane] = int32(cell + highest[T]() + 1); cell >= highest[T]() {
			scores[first+lane] = Saturated
		}
	}
}

// block takes some rows through a block of columns.
func (k *Gaps[T]) block(variant int, codes []byte, top, bottom int, foot, record []T) {
	rowCells := (1 + len(k.model.Gaps)) * k.lanes
	state := k.state[top*rowCells : bottom*rowCells]
	if k.set == simd.Portable {
		k.blockTwin(codes, state, top, foot, record)
		return
	}
	var profile, rows unsafe.Pointer
	if k.queries != nil {
		profile, rows = unsafe.Pointer(&codes[0]), unsafe.Pointer(&k.queries.codes[top*k.lanes])
	} else {
		profile, rows = unsafe.Pointer(&k.profile[0]), unsafe.Pointer(&k.offsets[top])
		profileVectors(k.set, variant&1, profile, &k.tables[0][0][0], &codes[0], len(k.tables))
	}
	gapVectors(k.set, variant, unsafe.Pointer(&k.frame[0]), unsafe.Pointer(&state[0]), profile, rows, bottom-top,
		unsafe.Pointer(&foot[0]), unsafe.Pointer(unsafe.SliceData(record)))
}
