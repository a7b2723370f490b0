package hirschberg

import (
	"math"
	"math/bits"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/suffixes"
)

// outlook bounds the rest of a global alignment by the matches that it can still make,
// which a pass with one bit a cell finds. Under the usual scorings it misses only gap opens.
type outlook struct {
	matches *suffixes.Table
	// With the extend penalty of both letters paid back, every diagonal
	// step gains perStep at most, and a match perMatch more.
	extend, perStep, perMatch int64
	rows, columns             int
	floor                     int64 // it holds for the pair's alignments that score this or more
}

// rest bounds what a path can add from a cell on, with no look at the query's letters before a later row.
func (o *outlook) rest(i, j, later int) int64 {
	rows, columns := int64(o.rows-i), int64(o.columns-j)
	return o.perMatch*int64(o.matches.Most(i, j, later)) + o.perStep*min(rows, columns) - o.extend*(rows+columns)
}

// forget makes the outlook hold for no floor.
func (o *outlook) forget() { o.floor = math.MaxInt64 }

// From BenchmarkAlign and the comparison's awkward pairs.
const (
	// An outlook saves more than it costs in a band of this many strip heights.
	minOutlookBand = 0.5
	// It needs no more rows than this in a stretch as long as the band is wide.
	keptPerBand = 16
	// A sequence this many times shorter than the other is close to a subsequence of it, whatever its letters.
	maxOutlookRatio = 2
	// outlookShare is the part of the memory budget that its rows may take.
	outlookShare = 8
)

// suitsOutlook reports whether an outlook would pay in a pair's band of some slack.
func (s *solver[T]) suitsOutlook(pair *kernel.Pair, slack float64) bool {
	n, m := len(pair.Query), len(pair.Target)
	return pair.Global() && pair.Uniform() && !bitvec.Suits(pair) && max(n, m) <= maxOutlookRatio*min(n, m) &&
		detour(pair) > 0 && 2*slack/detour(pair) >= minOutlookBand*float64(s.tallest())
}

// outlookFor returns an outlook for the alignments that score at least floor, or nil if it would be of no use.
func (s *solver[T]) outlookFor(floor int64) (*outlook, error) {
	pair, o := &s.pair, &s.outlook
	if o.floor <= floor {
		return o, nil
	}
	if top, _ := ceiling(pair); !s.suitsOutlook(pair, float64(top-floor)) {
		return nil, nil
	}
	n, m := len(pair.Query), len(pair.Target)
	o.rows, o.columns, o.extend = n, m, pair.MinExtend
	o.perStep = max(pair.Mismatch+2*o.extend, 0)
	o.perMatch = pair.Match + 2*o.extend - o.perStep
	plan := suffixes.Plan{
		Pair: pair, Least: int((floor + o.extend*int64(n+m) - o.perStep*int64(min(n, m))) / o.perMatch),
		Spacing: 1 << bits.Len(uint(s.tallest()/4)), // as the usual strips
	}
	if plan.Least <= 0 {
		return nil, nil
	}
	for 2*plan.Spacing*keptPerBand <= plan.Band() || plan.Size() > s.Memory/outlookShare {
		// Rows further apart than the band is wide would tell little.
		if plan.Spacing *= 2; plan.Spacing > plan.Band() {
			return nil, nil
		}
	}
	o.floor = floor
	return o, s.fillOutlook(plan)
}

func (j *job) fillOutlook(plan suffixes.Plan) error {
	if j.outlook.matches == nil {
		j.outlook.matches = suffixes.New(j.set)
	}
	// A column of bits is an eighth of the work of a strip's column or less, so threads need a wider band.
	table, helpers := j.outlook.matches, j.borrow(plan.Band()/(4*j.crewWidth)-1)
	if table.Start(plan, helpers+1); helpers == 0 {
		return table.Fill(j.ctx, 0)
	}
	return j.together(helpers, func(part int) error { return table.Fill(j.ctx, part) })
}
