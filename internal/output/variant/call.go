// Package variant turns alignments into the records of a VCF. A [Caller] gives the
// normalised variants of one alignment, and a [Cohort] joins those of many samples.
package variant

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// Variant replaces the letters Ref, which follow Position letters of the target, with Alt.
// Both are of A, C, G, T and N, and neither is empty.
type Variant struct {
	Position int
	Ref, Alt []byte
}

// Span is the letters of a target from Start up to End.
type Span struct{ Start, End int }

// Sample is what one alignment says about a target.
type Sample struct {
	// Variants are in order. Two share a letter only if a gap is anchored on a substitution.
	Variants []Variant
	// Unknown is where the query has no letter to compare: it is missing, deleted or
	// out of reach. The spans are in order and do not touch.
	Unknown []Span
}

// edit puts alt in the place of a span of the target. Unlike a Variant it has no anchor.
type edit struct {
	Span
	alt []byte
}

func (e *edit) isSubstitution() bool { return e.End-e.Start == 1 && len(e.alt) == 1 }

// isGap reports whether e only inserts or only deletes, and so needs an anchor.
func (e *edit) isGap() bool { return e.Start == e.End || len(e.alt) == 0 }

// base returns the letter as VCF spells it, which has no ambiguity code but N.
func base(letter byte) byte {
	if b, _ := score.DNA.Fold(letter); b == 'A' || b == 'C' || b == 'G' || b == 'T' {
		return b
	}
	return 'N'
}

// Caller finds variants. It keeps only scratch space between calls; the zero value is ready.
type Caller struct {
	target, query  []byte
	missing, iupac bool

	before, after hirschberg.Alignment // of a circular target's origin
	edits         []edit
	moved         []edit // substitutions that a deletion has passed, the leftmost last
	letters       []byte // of the edits and variants
	sample        Sample
}

// Call returns the variants of a nucleotide alignment that pairs at least one letter, in
// the target's own positions. The result is valid until the next call.
func (c *Caller) Call(scheme *score.Scheme, a *hirschberg.Alignment, target, query []byte) *Sample {
	params := scheme.Params()
	c.target, c.query, c.missing, c.iupac = target, query, params.Missing, params.IUPAC
	c.edits, c.letters, c.sample = c.edits[:0], c.letters[:0], Sample{c.sample.Variants[:0], c.sample.Unknown[:0]}
	if a.SplitAtOrigin(len(target), &c.before, &c.after) {
		c.walk(&c.after)
		c.unknown(c.after.TargetEnd, c.before.TargetStart)
		c.walk(&c.before)
	} else {
		c.unknown(0, a.TargetStart)
		c.walk(a)
		c.unknown(a.TargetEnd, len(target))
	}
	for i := range c.edits {
		e := &c.edits[i]
		if c.sample.Variants = append(c.sample.Variants, c.anchored(e)); !e.isSubstitution() {
			c.unknown(e.Start, e.End)
		}
	}
	c.sample.Unknown = joined(c.sample.Unknown)
	return &c.sample
}

func (c *Caller) walk(a *hirschberg.Alignment) {
	t, q := a.TargetStart, a.QueryStart
	for _, step := range a.Cigar {
		switch n := int(step.Len); step.Op {
		case hirschberg.Insertion:
			c.push(edit{Span{t, t}, c.spell(nil, c.query[q:q+n], nil)})
			q += n
		case hirschberg.Deletion:
			c.push(edit{Span: Span{t, t + n}})
			t += n
		default:
			c.pair(t, c.query[q:q+n], step.Op == hirschberg.Match)
			t, q = t+n, q+n
		}
	}
}

// pair takes letters of the query that lie on the target from start on.
func (c *Caller) pair(start int, letters []byte, match bool) {
	hasN := c.missing && (bytes.IndexByte(letters, 'N') >= 0 || bytes.IndexByte(letters, 'n') >= 0)
	if match && !c.iupac && !hasN {
		return
	}
	for i, letter := range letters {
		at := start + i
		switch ref, alt := base(c.target[at]), base(letter); {
		case c.missing && (ref == 'N' || alt == 'N'), match && c.iupac && alt == 'N':
			c.unknown(at, at+1)
		case !match && ref != alt:
			c.push(edit{Span{at, at + 1}, c.spell(nil, letters[i:i+1], nil)})
		}
	}
}

func (c *Caller) unknown(start, end int) {
	spans := c.sample.Unknown
	if last := len(spans) - 1; last >= 0 && spans[last].End == start {
		spans[last].End = end
	} else if start < end {
		c.sample.Unknown = append(c.sample.Unknown, Span{start, end})
	}
}

// joined sorts spans and joins those that touch.
func joined(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	kept := spans[:0]
	for _, s := range spans {
		if last := len(kept) - 1; last >= 0 && s.Start <= kept[last].End {
			kept[last].End = max(kept[last].End, s.End)
		} else {
			kept = append(kept, s)
		}
	}
	return kept
}

// spell returns a copy of three pieces in a row, as bases.
func (c *Caller) spell(first, middle, last []byte) []byte {
	start := len(c.letters)
	c.letters = append(append(append(c.letters, first...), middle...), last...)
	text := c.letters[start:]
	for i, letter := range text {
		text[i] = base(letter)
	}
	return text
}

// anchored gives a gap the letter before it or, at the target's start, the one after.
func (c *Caller) anchored(e *edit) Variant {
	start, end := e.Start, e.End
	if e.isGap() && start > 0 {
		start--
	} else if e.isGap() {
		end++
	}
	return Variant{start, c.spell(nil, c.target[start:end], nil), c.spell(c.target[start:e.Start], e.alt, c.target[e.End:end])}
}
