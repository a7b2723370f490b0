package search

import (
	"slices"

	"github.com/galign/galign/internal/kernel/scan"
	"github.com/galign/galign/internal/kernel/simd"
)

// A finder adds candidates to a worker. Together, the finders of a searcher cover
// every end of a match; the choice among them affects only the speed.
type finder interface{ find(w *worker) }

// piece is a part of a probe that is looked for exactly. Of k+1 pieces, k edits
// leave one whole.
type piece struct {
	probe, offset int
	letters       []byte
	around        *surroundings // nil if they could tell nothing
}

// surroundings are the letters from to to of a probe, around one of its pieces. A
// look at them drops most chance occurrences of a short piece for little cost.
type surroundings struct {
	near     scan.Near
	from, to int
}

// anchor is the place in a piece where the stretch that a finder looks for starts.
type anchor struct {
	*piece
	lead int
}

// costs are the rough times, in nanoseconds, behind the choice of finders
// (BenchmarkScan).
type costs struct {
	sieve, index, near float64 // per letter of the text, or key for the index
}

var costsOf = [...]costs{
	simd.Portable: {sieve: 0.8, index: 1.3, near: 3.0},
	simd.AVX2:     {sieve: 0.06, index: 1.3, near: 0.35},
	simd.AVX512:   {sieve: 0.04, index: 1.3, near: 0.18},
	simd.NEON:     {sieve: 0.12, index: 1.3, near: 0.9}, // estimated
}

const (
	verifyCost    = 3.0   // per letter and word of the pattern
	lookCost      = 120.0 // at the surroundings of a piece
	candidateCost = 400.0
)

func (s *Searcher) plan(algorithm Algorithm) (finders []finder) {
	if algorithm != Auto {
		for i := range s.probes {
			for _, p := range s.cut(i) {
				finders = append(finders, newClassicFinder(s.letters, p, algorithm))
			}
		}
		return finders
	}
	finders, rest := s.planPairs()
	var pieces []*piece
	for _, i := range rest {
		if p := &s.probes[i]; s.distance > 0 && s.costOfWhole(p) < s.costOfPieces(p) {
			finders = append(finders, s.newWholeFinder(i))
		} else {
			pieces = append(pieces, s.cut(i)...)
		}
	}
	indexes, pieces := newIndexes(s.letters, pieces, costsOf[s.kernels])
	for group := range slices.Chunk(pieces, scan.SieveSlots) {
		finders = append(finders, newSieveFinder(s.letters, group))
	}
	return append(finders, indexes...)
}

func (s *Searcher) cut(probe int) []*piece {
	letters, pieces := s.probes[probe].letters, make([]*piece, s.distance+1)
	for i := range pieces {
		from, to := i*len(letters)/len(pieces), (i+1)*len(letters)/len(pieces)
		pieces[i] = &piece{probe, from, letters[from:to], s.surround(letters, from, to)}
	}
	return pieces
}

func (s *Searcher) hasSurroundings(probeLength, pieceLength int) bool {
	return s.distance > 0 && min(probeLength, scan.NearLetters)-pieceLength > 2*s.distance
}

func (s *Searcher) surround(letters []byte, from, to int) *surroundings {
	if !s.hasSurroundings(len(letters), to-from) {
		return nil
	}
	length := min(len(letters), scan.NearLetters)
	start := min(max(0, (from+to-length)/2), len(letters)-length)
	return &surroundings{scan.NewNear(s.letters.codeSetsOf(letters[start:][:length]), s.distance), start, start + length}
}

// costOfPieces estimates the time per letter of a random text.
func (s *Searcher) costOfPieces(p *probe) float64 {
	cost, length, pieces := costsOf[s.kernels], len(p.letters), s.distance+1
	pass := min(cost.sieve*float64(pieces)/scan.SieveSlots, cost.index/float64(len(s.probes)))
	size, longer := length/pieces, float64(length%pieces)
	found := float64(pieces) - longer + longer*p.chance
	for range min(size, 32) {
		found *= p.chance
	}
	if s.hasSurroundings(length, size) {
		return pass + found*lookCost
	}
	return pass + found*(candidateCost+float64(length+3*s.distance)*s.costOfVerifying(length))
}

// costOfWhole is that of a wholeFinder.
func (s *Searcher) costOfWhole(p *probe) float64 {
	if s.tail(p) == nil {
		return s.costOfVerifying(len(p.letters))
	}
	return costsOf[s.kernels].near
}

// costOfVerifying counts the words that the verifier keeps on a random text.
func (s *Searcher) costOfVerifying(length int) float64 {
	return verifyCost * float64(min(length+63, 2*s.distance+127)/64)
}

// sieveFinder looks for up to eight pieces at once.
type sieveFinder struct {
	sieve   *scan.Sieve
	anchors []anchor
}

func newSieveFinder(l *letters, pieces []*piece) finder {
	var f sieveFinder
	var stretches [][]scan.CodeSet
	for _, p := range pieces {
		lead, _ := l.anchorIn(p.letters, scan.SieveFirst)
		f.anchors = append(f.anchors, anchor{p, lead})
		stretches = append(stretches, l.codeSetsOf(p.letters[lead:min(len(p.letters), lead+scan.SieveLetters)]))
	}
	f.sieve = scan.NewSieve(stretches)
	return &f
}

func (f *sieveFinder) find(w *worker) {
	w.places = f.sieve.Append(w.kernels, w.places[:0], w.encoded())
	for _, place := range w.places {
		for slot, a := range f.anchors {
			if place.Slots>>slot&1 != 0 && !w.try(a, int(place.At)) {
				return
			}
		}
	}
}

// wholeFinder serves a probe whose pieces are too short to be rare. It filters by
// the probe's last letters if that can tell anything, or else passes every end.
type wholeFinder struct {
	probe int
	near  *scan.Near
}

// shortText is the length below which the overlap of the filter's lanes costs more
// than it saves.
const shortText = 96

// tail returns the last letters of a probe, or nil if they are too few to tell anything.
func (s *Searcher) tail(p *probe) []byte {
	if tail := p.letters[max(0, len(p.letters)-scan.NearLetters):]; s.distance <= len(tail)/3 {
		return tail
	}
	return nil
}

func (s *Searcher) newWholeFinder(probe int) finder {
	tail := s.tail(&s.probes[probe])
	if tail == nil {
		return wholeFinder{probe, nil}
	}
	near := scan.NewNear(s.letters.codeSetsOf(tail), s.distance)
	return wholeFinder{probe, &near}
}

func (f wholeFinder) find(w *worker) {
	if f.near == nil || len(w.text) < shortText {
		w.add(candidate{f.probe, 0, len(w.text)})
		return
	}
	for _, start := range f.near.Groups(w.kernels, &w.nearSpace, w.encoded()) {
		w.add(candidate{f.probe, start + 1, start + scan.NearGroup})
	}
}
