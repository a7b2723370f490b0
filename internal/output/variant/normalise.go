package variant

import "bytes"

// Variants are normalised as bcftools norm does it: each is as short and as far left as the
// target alone allows, so equal changes have one spelling in all samples. Every step below
// leaves the sequence that the edits spell together as it is.

// push adds an edit that lies after all others.
func (c *Caller) push(e edit) {
	passed := len(c.moved)
	for {
		if last := len(c.edits) - 1; last >= 0 && clash(&c.edits[last], &e) {
			before := c.edits[last]
			c.edits = c.edits[:last]
			e = c.trimmed(edit{Span{before.Start, e.End}, c.spell(before.alt, c.target[before.End:e.Start], e.alt)})
			if e.Start == e.End && len(e.alt) == 0 {
				break
			}
		} else if !c.stepLeft(&e) {
			c.edits = append(c.edits, e)
			break
		}
	}
	for last := len(c.moved) - 1; last >= passed; last-- {
		e, c.moved = c.moved[last], c.moved[:last]
		c.push(e)
	}
}

// clash reports whether two neighbours would claim one letter, and so must be one variant.
func clash(left, right *edit) bool {
	if left.isGap() && left.Start == 0 { // its anchor is the letter after it
		return right.Start == left.End || right.isGap() && right.Start == left.End+1
	}
	return right.Start == left.End && !left.isSubstitution() && !right.isSubstitution()
}

// trimmed drops the letters that an edit shares with the target, at its end first.
func (c *Caller) trimmed(e edit) edit {
	for !e.isGap() && base(c.target[e.End-1]) == e.alt[len(e.alt)-1] {
		e.End, e.alt = e.End-1, e.alt[:len(e.alt)-1]
	}
	for !e.isGap() && base(c.target[e.Start]) == e.alt[0] {
		e.Start, e.alt = e.Start+1, e.alt[1:]
	}
	return e
}

// stepLeft moves a gap by one letter, if its last letter is also the one before it.
func (c *Caller) stepLeft(e *edit) bool {
	if !e.isGap() || e.Start == 0 {
		return false
	}
	before, inserts := base(c.target[e.Start-1]), e.Start == e.End
	if inserts && !bytes.HasSuffix(e.alt, []byte{before}) || !inserts && base(c.target[e.End-1]) != before {
		return false
	}
	e.Start, e.End = e.Start-1, e.End-1
	// A substitution of that letter changes sides with a deletion, and joins an insertion.
	if last := len(c.edits) - 1; last >= 0 && c.edits[last].End > e.Start {
		alt := c.edits[last].alt
		if c.edits, before = c.edits[:last], alt[0]; !inserts {
			c.moved = append(c.moved, edit{Span{e.End, e.End + 1}, alt})
		}
	}
	if inserts {
		copy(e.alt[1:], e.alt)
		e.alt[0] = before
	}
	return true
}
