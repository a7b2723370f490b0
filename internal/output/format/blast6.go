package format

import "strconv"

// appendBlast6 appends BLAST's tabular line for a result, or two across the origin. Like
// BLAST, it shows nothing that aligns no letter.
func (e *Encoder) appendBlast6(dst []byte, query *Sequence, whole *Result) []byte {
	parts := e.parts(whole)
	for i := range parts {
		r := &parts[i]
		if !r.Placed() {
			continue
		}
		n := e.tally(query, r)
		start, end := r.querySpan(query)
		first, last := r.Alignment.TargetStart+1, r.Alignment.TargetEnd
		if r.Minus {
			first, last = last, first
		}
		dst = AppendName(append(AppendName(dst, query.Name), '\t'), r.Target.Name)
		dst = appendPercent(append(dst, '\t'), n.Matches, n.Columns())
		for _, number := range [...]int{n.Length(), n.Mismatches, n.Gaps, start + 1, end, first, last} {
			dst = appendInt(append(dst, '\t'), number)
		}
		if e.layout.statistics == nil {
			dst = append(dst, "\t-1\t0\n"...)
			continue
		}
		dst = appendBlastEValue(append(dst, '\t'), e.layout.evalue(query, r))
		dst = append(appendBlastBits(append(dst, '\t'), e.layout.statistics.BitScore(r.Alignment.Score)), '\n')
	}
	return dst
}

func appendPercent(dst []byte, part, whole int) []byte {
	return strconv.AppendFloat(dst, float64(part)/float64(max(whole, 1))*100, 'f', 3, 64)
}

func appendBlastEValue(dst []byte, evalue float64) []byte {
	decimals := 0
	switch {
	case evalue < 1e-180:
		return append(dst, "0.0"...)
	case evalue < 0.0009:
		return strconv.AppendFloat(dst, evalue, 'e', 2, 64)
	case evalue < 0.1:
		decimals = 3
	case evalue < 1:
		decimals = 2
	case evalue < 10:
		decimals = 1
	}
	return strconv.AppendFloat(dst, evalue, 'f', decimals, 64)
}

// appendBlastBits cuts off the decimals of a large score, where one would expect it to round.
func appendBlastBits(dst []byte, bits float64) []byte {
	switch {
	case bits > 99999:
		return strconv.AppendFloat(dst, bits, 'e', 3, 64)
	case bits > 99.9:
		return appendInt(dst, int(bits))
	}
	return strconv.AppendFloat(dst, bits, 'f', 1, 64)
}
