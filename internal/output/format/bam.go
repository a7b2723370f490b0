package format

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/galign/galign/pkg/score"
)

// Offsets in a BAM record, counting its size field.
const (
	bamReferenceAt  = 4
	bamNameLengthAt = 12
	bamFlagAt       = 18
	bamNameAt       = 36
)

// appendBAM appends a record as in section 4.2 of the SAM specification.
func appendBAM(dst []byte, s *samRecord) ([]byte, error) {
	// A longer CIGAR goes into the CG tag, and a stand-in tells the two spans.
	ops, long := s.ops, len(s.ops) > math.MaxUint16
	if long {
		if max(len(s.letters), s.end-s.start) > maxOpLength {
			return dst, errTooLarge(s)
		}
		ops = []uint32{uint32(len(s.letters))<<4 | opClip, uint32(s.end-s.start)<<4 | opSkip}
	}
	dst, frame := openFrame(dst)
	dst = append(appendWords(dst, uint32(s.reference), uint32(s.start)), 0, byte(s.quality))
	for _, half := range [...]int{bin(s.start, s.end), len(ops), s.flag} {
		dst = binary.LittleEndian.AppendUint16(dst, uint16(half))
	}
	const noMate = math.MaxUint32
	dst = appendWords(dst, uint32(len(s.letters)), noMate, noMate, 0)
	dst = append(appendReadName(dst, s.query.Name), 0)
	dst[frame+bamNameLengthAt] = byte(len(dst) - frame - bamNameAt)
	dst = appendPhred(appendBases(appendWords(dst, ops...), s.letters), s)
	if s.mapped() {
		dst = appendBAMTags(dst, s)
	}
	if dst = appendPackedTags(dst, s.tags); long {
		dst = appendWords(appendWords(append(dst, "CGBI"...), uint32(len(s.ops))), s.ops...)
	}
	if len(dst)-frame > math.MaxInt32 {
		return dst, errTooLarge(s)
	}
	return closeFrame(dst, frame), nil
}

func errTooLarge(s *samRecord) error {
	return fmt.Errorf("the alignment of %s is too large for a SAM or BAM record: use paf", AppendName(nil, s.query.Name))
}

func appendWords(dst []byte, words ...uint32) []byte {
	for _, word := range words {
		dst = binary.LittleEndian.AppendUint32(dst, word)
	}
	return dst
}

// bin returns the smallest bin of the BAI index that holds start up to end.
func bin(start, end int) int {
	for shift := 14; shift < 29; shift += 3 {
		if start>>shift == (end-1)>>shift {
			return (1<<(29-shift)-1)/7 + start>>shift
		}
	}
	return 0
}

func appendBases(dst, letters []byte) []byte {
	for ; len(letters) >= 2; letters = letters[2:] {
		dst = append(dst, baseCodes[letters[0]]<<4|baseCodes[letters[1]])
	}
	if len(letters) == 1 {
		dst = append(dst, baseCodes[letters[0]]<<4)
	}
	return dst
}

func appendPhred(dst []byte, s *samRecord) []byte {
	if len(s.query.Qualities) == 0 {
		return appendRepeat(dst, unknownQuality, len(s.letters))
	}
	start := len(dst)
	dst = appendQualities(dst, s)
	for i := start; i < len(dst); i++ {
		dst[i] -= '!'
	}
	return dst
}

func appendBAMTags(dst []byte, s *samRecord) []byte {
	dst = appendWords(append(dst, "NMI"...), uint32(s.edits))
	dst = append(append(append(dst, "MDZ"...), s.md...), 0)
	if s.integerScore() {
		return appendWords(append(dst, "ASi"...), uint32(s.score/score.Point))
	}
	return appendWords(append(dst, "ASf"...), math.Float32bits(float32(s.score.Float64())))
}
