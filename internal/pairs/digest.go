package pairs

import (
	"hash/crc32"
	"sync"

	"github.com/galign/galign/internal/format"
)

// digest is a running checksum of records. A nil one ignores what it is given.
type digest struct{ crc uint32 }

func (d *digest) addRecord(s *format.Sequence) {
	if d != nil { // apart from the loop, so that it is inlined
		d.addFields(s)
	}
}

func (d *digest) addFields(s *format.Sequence) {
	for _, field := range [][]byte{s.Name, s.Letters, s.Qualities} {
		d.addNumber(len(field))
		d.crc = crc32.Update(d.crc, crc32.IEEETable, field)
	}
}

// addSummed does what addRecord does without reading the fields, given the CRC of
// each. A CRC is linear: to continue one over a field is to shift it by the
// field's length and add the field's own.
func (d *digest) addSummed(s *format.Sequence, sums *[3]uint32) {
	byDigit := shifts()
	for i, n := range [...]int{len(s.Name), len(s.Letters), len(s.Qualities)} {
		d.addNumber(n)
		for place := 0; n > 0; place, n = place+1, n/16 {
			d.crc = byDigit[place][n%16].apply(d.crc)
		}
		d.crc ^= sums[i]
	}
}

func (d *digest) addNumber(n int) {
	const oddMultiplier = 0x9e3779b1 // loses no bits, and spreads small changes
	if d != nil {
		d.crc = (d.crc ^ uint32(n)) * oddMultiplier
	}
}

func (d *digest) sum() uint32 {
	if d == nil {
		return 0
	}
	return d.crc
}

// shift holds what some number of zero bytes make of each byte of a CRC register.
type shift [4][256]uint32

func (s *shift) apply(crc uint32) uint32 {
	return s[0][byte(crc)] ^ s[1][byte(crc>>8)] ^ s[2][byte(crc>>16)] ^ s[3][crc>>24]
}

// shifts returns, at [place][n], the shift by n * 16^place bytes.
var shifts = sync.OnceValue(func() *[8][17]shift {
	all := new([8][17]shift)
	step := func(crc uint32) uint32 { return crc32.IEEETable[byte(crc)] ^ crc>>8 }
	for place := range all {
		for i := range 4 {
			for b := range 256 {
				crc := uint32(b) << (8 * i)
				for n := range all[place] {
					all[place][n][i][b], crc = crc, step(crc)
				}
			}
		}
		step = all[place][16].apply
	}
	return all
})
