package format

import (
	"strconv"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// appendInt appends a count. Short reads give a dozen small numbers a line, for
// which this is faster than strconv.
func appendInt(dst []byte, n int) []byte {
	switch u := uint(n); {
	case u < 10:
		return append(dst, '0'+byte(u))
	case u < 100:
		return append(dst, '0'+byte(u/10), '0'+byte(u%10))
	case u < 1000:
		return append(dst, '0'+byte(u/100), '0'+byte(u/10%10), '0'+byte(u%10))
	}
	return strconv.AppendInt(dst, int64(n), 10)
}

func appendScore(dst []byte, v score.Value) []byte {
	if v%score.Point != 0 {
		return v.Append(dst)
	}
	if v < 0 {
		dst, v = append(dst, '-'), -v
	}
	return appendInt(dst, int(v/score.Point))
}

// identity returns matches over columns.
func identity(n hirschberg.Counts) score.Value { return share(n.Matches, n.Columns()) }

// share rounds to six decimals in integers, so that all machines agree. Only the whole gives 1.
func share(part, whole int) score.Value {
	switch part {
	case 0:
		return 0
	case whole:
		return score.Point
	}
	return min((2*score.Value(part)*score.Point+score.Value(whole))/(2*score.Value(whole)), score.Point-1)
}

// appendFixed appends a value that is not negative with all six decimals.
func appendFixed(dst []byte, v score.Value) []byte {
	dst = appendInt(dst, int(v/score.Point))
	high, low := uint(v%score.Point)/1000, uint(v%1000)
	return append(dst, '.', '0'+byte(high/100), '0'+byte(high/10%10), '0'+byte(high%10),
		'0'+byte(low/100), '0'+byte(low/10%10), '0'+byte(low%10))
}
