package score

import (
	"fmt"
	"math"
	"strconv"
)

// Value is an exact decimal score, counted in millionths of a point. As with
// [time.Duration], multiply a number by the unit to make one: 5 * score.Point.
type Value int64

// Point is a score of one.
const Point Value = 1_000_000

// maxParameter bounds the size of any one score or penalty, in points.
const maxParameter = 1_000_000

// fromFloat returns the decimal that f stands for. Within maxParameter, a
// float64 tells all numbers with six decimals apart, so nothing is lost.
func fromFloat(f float64) (Value, error) {
	if !(math.Abs(f) <= maxParameter) {
		return 0, fmt.Errorf("%v is not between -%d and %d", f, maxParameter, maxParameter)
	}
	v := Value(math.Round(f * float64(Point)))
	if v.Float64() != f {
		return 0, fmt.Errorf("%v has more than six decimals", f)
	}
	return v, nil
}

// Float64 returns the score in points.
func (v Value) Float64() float64 { return float64(v) / float64(Point) }

// Append appends the score in decimal, without a point if it is whole.
func (v Value) Append(dst []byte) []byte {
	size := uint64(v)
	if v < 0 {
		dst, size = append(dst, '-'), -size
	}
	dst = strconv.AppendUint(dst, size/uint64(Point), 10)
	rest := size % uint64(Point)
	if rest != 0 {
		dst = append(dst, '.')
	}
	for place := uint64(Point) / 10; rest != 0; place /= 10 {
		dst = append(dst, byte('0'+rest/place))
		rest %= place
	}
	return dst
}

// String returns the score as [Value.Append] writes it.
func (v Value) String() string { return string(v.Append(nil)) }
