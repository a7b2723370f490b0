package lanes

import (
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/pages"
)

// Edits is a PairKernel for edit distance (Myers 1999), with the words of Bits.
//
// No table can give the rows that match, since each lane has its own query. A word holds each bit of
// its rows' codes in a plane instead, and the rows that differ are those in which some plane does.
//
// Cells past a pair's own corner come after it, so whatever they hold changes nothing. The distance
// is counted on the walk back from that corner.
type Edits struct {
	paired
	width, planes int
	// In a block of eight columns, the band spans some words, of which so many lie above the main diagonal.
	span, above int
	state       []byte // by word: the rows that go up, those that go down, and the planes
	// record has, by column and word of the band, the rows where a mismatch is optimal, and then those where a deletion is.
	record []byte
}

// The planes for the four bases, and for ASCII. The generator knows them.
const narrowPlanes, widePlanes = 2, 7

// NewEdits returns a kernel for the letters of an encoder.
func NewEdits(set simd.Set, encoder *letters.Encoder) *Edits {
	return &Edits{paired: newPaired(set, encoder), width: set.Size()}
}

// Fit implements PairKernel.
func (k *Edits) Fit(band Band, columns int) (_ Band, record int) {
	band = Band{Lo: band.Lo &^ (wordRows - 1), Hi: (band.Hi + wordRows - 1) &^ (wordRows - 1)}
	return band, 2 * ((band.Hi-band.Lo)/wordRows + 1) * (columns + wordRows) * k.width
}

// Sweep implements PairKernel. It takes codes below 128.
func (k *Edits) Sweep(targets, queries [][]byte, band Band, _ bool) bool {
	highest := max(k.targetPacker.pack(&k.targets, targets, 0), k.queryPacker.pack(&k.queries, queries, 0))
	if highest >= 1<<widePlanes {
		return false
	}
	width, variant := k.width, bit(1, highest >= 1<<narrowPlanes)
	band, size := k.Fit(band, int(k.targets.longest))
	if len(k.record) < size {
		k.record = pages.Make[byte](2*size, 2*size) // as in sweepRecorded
	}
	k.planes, k.above, k.span = [2]int{narrowPlanes, widePlanes}[variant], band.Hi/wordRows, (band.Hi-band.Lo)/wordRows+1
	words, wordSize, stride := (int(k.queries.longest)+wordRows-1)/wordRows, (2+k.planes)*width, 2*k.span*width
	if k.state = kernel.Grow(k.state, words*wordSize); k.set == simd.Portable {
		k.wordsTwin()
	} else {
		wordVectors(k.set, variant, &k.state[0], &k.queries.codes[0], words)
	}
	for block := 0; block*wordRows < int(k.targets.longest); block++ {
		first, end := max(block-k.above, 0), min(block-k.above+k.span, words)
		state, codes := k.state[first*wordSize:end*wordSize], k.targets.codes[block*wordRows*width:]
		record := k.record[block*wordRows*stride+2*(first-block+k.above)*width:]
		if k.set == simd.Portable {
			k.blockTwin(wordsOf(state), wordsOf(codes), wordsOf(record), stride/width)
		} else {
			editVectors(k.set, variant, &state[0], &codes[0], &record[0], end-first, stride)
		}
	}
	return true
}

// wordsTwin sets every word to its first column and its planes.
func (k *Edits) wordsTwin() {
	codes := wordsOf(k.queries.codes)
	for state := wordsOf(k.state); len(state) > 0; state, codes = state[2+k.planes:], codes[wordRows:] {
		state[0], state[1] = 0xFF*ones, 0
		for p := range k.planes {
			var plane uint64
			for r, row := range codes[:wordRows] {
				plane |= row >> p & ones << r
			}
			state[2+p] = plane
		}
	}
}

// blockTwin takes some words through eight columns, with eight lanes in a machine word.
func (k *Edits) blockTwin(state, codes, record []uint64, stride int) {
	const high = 0x80 * ones
	var spread [widePlanes]uint64
	for j, column := range codes[:wordRows] {
		target := spread[:k.planes]
		for p := range target {
			target[p] = column >> p & ones * 0xFF
		}
		up, down := uint64(ones), uint64(0)
		for word, at := state, j*stride; len(word) > 0; word, at = word[2+len(target):], at+2 {
			var rows uint64
			for p, plane := range word[2:][:len(target)] {
				rows |= plane ^ target[p]
			}
			plus, minus := word[0], word[1]
			taken := plus &^ rows
			total := (taken&^high + plus&^high + down) ^ (taken^plus)&high
			rises, falls, differs := rows&^plus&^total|minus, taken|plus&^total, rows&^minus
			risesBelow, fallsBelow := rises&^high<<1|up, falls&^high<<1|down
			up, down, word[0], word[1] = rises&high>>7, falls&high>>7, differs&^risesBelow|fallsBelow, risesBelow&^differs
			record[at], record[at+1] = differs&^fallsBelow, rises
		}
	}
}

// Result implements PairKernel. It appends the path in any case.
func (k *Edits) Result(lane int, _ int64, runs []kernel.Run) (int64, []kernel.Run) {
	i, j := int(k.queries.lengths[lane]), int(k.targets.lengths[lane])
	runs = kernel.Reserve(runs, i+j)
	room := runs[len(runs):][:i+j]
	i, j, n, distance := k.walk(lane, i, j, room)
	return -int64(distance + i + j), runs[:len(runs)+len(finish(room[:n], i, j))]
}

// walk takes the steps of the tie rule from a cell to the first row or column. It returns
// where it arrived, how many runs it has set, and their edits.
func (k *Edits) walk(lane, i, j int, runs []kernel.Run) (_, _, n, distance int) {
	target, query := k.rows(lane)
	for i > 0 && j > 0 {
		if equal := equalBefore(target, query, j, i); equal > 0 {
			runs[n] = kernel.Run{Op: '=', Len: int32(equal)}
			if i, j, n = i-equal, j-equal, n+1; i == 0 || j == 0 {
				break
			}
		}
		// Outside the band, gaps lead back to it.
		word := (i-1)>>3 - (j-1)>>3 + k.above
		choice := uint(bit(deletionStep, word < 0))
		if uint(word) < uint(k.span) {
			at, row := 2*((j-1)*k.span+word)*k.width+lane, uint(i-1)%wordRows
			choice = uint(k.record[at])>>row&1<<1 | uint(k.record[at+k.width])>>row&1
		}
		edit := &steps[choice%4]
		if n > 0 && runs[n-1].Op == edit.op {
			runs[n-1].Len++
		} else {
			runs[n], n = kernel.Run{Op: edit.op, Len: 1}, n+1
		}
		i, j, distance = i-int(edit.rows), j-int(edit.columns), distance+1
	}
	return i, j, n, distance
}
