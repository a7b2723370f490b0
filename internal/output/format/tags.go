package format

import (
	"bytes"
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"github.com/galign/galign/pkg/hirschberg"
)

// Tags are made as SAM text, each after a tab, and packed from that for BAM.

// tagValueAt is where the value starts in a tag without its tab.
const tagValueAt = len("RG:Z:")

// These tags describe an earlier alignment or its mate, so they are not copied.
const (
	// alignmentTags are those of the SAM specification, and those that galign writes.
	alignmentTags = "AM AS CC CG CP H0 H1 H2 HI IH MC MD MQ NH NM PG PQ SA SM TS UQ cg cs tp"
	// Names such as those of BWA, Bowtie 2 and minimap2 are free for anyone: a nanopore's ts:i counts samples.
	mapperTags = "XA:Z XS:i XS:A YS:i cm:i de:f ds:Z dv:f ms:i nn:i rl:i s1:i s2:i ts:A zd:i"
)

// appendReadTags appends the tags that belong to a query wherever it is placed.
func (l *Layout) appendReadTags(dst []byte, query *Sequence) []byte {
	start := len(dst)
	if l.run.ReadGroup != "" {
		dst = append(append(dst, "\tRG:Z:"...), l.run.ReadGroup.ID()...)
	}
	if !l.run.CopyTags {
		return dst
	}
	for rest := query.Description; len(rest) > 0; {
		end := bytes.IndexByte(rest[1:], '\t') + 1
		if end == 0 {
			end = len(rest)
		}
		tag := rest[:end]
		stale := strings.Contains(alignmentTags, string(tag[1:3])) || strings.Contains(mapperTags, string(tag[1:5]))
		if rest = rest[end:]; !stale && !bytes.Contains(dst[start:], tag[:3]) {
			dst = append(dst, tag...)
		}
	}
	return dst
}

// appendCS appends the short form of minimap2's difference string, for an alignment that does not cross the origin.
func appendCS(dst []byte, a *hirschberg.Alignment, target, query []byte) []byte {
	dst, target, query = append(dst, "\tcs:Z:"...), target[a.TargetStart:], query[a.QueryStart:]
	for _, step := range a.Cigar {
		switch n := int(step.Len); step.Op {
		case hirschberg.Match:
			dst, target, query = appendInt(append(dst, ':'), n), target[n:], query[n:]
		case hirschberg.Mismatch:
			for i := range n {
				dst = append(dst, '*', csLetter(target[i]), csLetter(query[i]))
			}
			target, query = target[n:], query[n:]
		case hirschberg.Insertion:
			dst, query = appendCSLetters(append(dst, '+'), query[:n]), query[n:]
		case hirschberg.Deletion:
			dst, target = appendCSLetters(append(dst, '-'), target[:n]), target[n:]
		}
	}
	return dst
}

func csLetter(letter byte) byte { return "nacngnnntnnnnnnn"[baseCodes[letter]] }

func appendCSLetters(dst, letters []byte) []byte {
	for _, letter := range letters {
		dst = append(dst, csLetter(letter))
	}
	return dst
}

// appendPackedTags appends valid tags as in section 4.2.4 of the SAM specification.
func appendPackedTags(dst, text []byte) []byte {
	if len(text) == 0 {
		return dst
	}
	for tag := range bytes.SplitSeq(text[1:], []byte{'\t'}) {
		kind, value := tag[3], tag[tagValueAt:]
		switch dst = append(dst, tag[0], tag[1]); kind {
		case 'A':
			dst = append(dst, kind, value[0])
		case 'Z', 'H':
			dst = append(append(append(dst, kind), value...), 0)
		case 'B':
			dst = appendPackedArray(append(dst, kind), value)
		default:
			if kind == 'i' && value[0] != '-' {
				kind = 'I'
			}
			dst = appendPackedNumber(append(dst, kind), kind, value)
		}
	}
	return dst
}

func appendPackedArray(dst, value []byte) []byte {
	comma := []byte{','}
	dst = appendWords(append(dst, value[0]), uint32(bytes.Count(value, comma)))
	if len(value) > 1 {
		for number := range bytes.SplitSeq(value[2:], comma) {
			dst = appendPackedNumber(dst, value[0], number)
		}
	}
	return dst
}

// appendPackedNumber takes text that the reader has found to fit the type.
func appendPackedNumber(dst []byte, kind byte, text []byte) []byte {
	if kind == 'f' {
		f, _ := strconv.ParseFloat(string(text), 32)
		return appendWords(dst, math.Float32bits(float32(f)))
	}
	switch n, _ := strconv.ParseInt(string(text), 10, 64); kind {
	case 'c', 'C':
		return append(dst, byte(n))
	case 's', 'S':
		return binary.LittleEndian.AppendUint16(dst, uint16(n))
	default:
		return appendWords(dst, uint32(n))
	}
}

// appendOtherPart appends what follows the target's name in the SA tag that points to s.
func appendOtherPart(dst []byte, s *samRecord) []byte {
	strand := byte('+')
	if s.flag&flagMinus != 0 {
		strand = '-'
	}
	dst = append(appendInt(append(dst, ','), s.start+1), ',', strand, ',')
	dst = appendInt(append(appendOpsText(dst, s.ops), ','), s.quality)
	return append(appendInt(append(dst, ','), s.edits), ';')
}

// appendSA appends the SA tag, if there is another part.
func appendSA(dst []byte, d *dictionary, reference int32, otherPart []byte) []byte {
	if len(otherPart) == 0 {
		return dst
	}
	return append(d.appendName(append(dst, "\tSA:Z:"...), reference), otherPart...)
}
