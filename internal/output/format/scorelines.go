package format

import (
	"slices"
	"unsafe"

	"github.com/galign/galign/pkg/score"
)

// All against all, the usual line of --score-only can take longer than its pair.
// It has three parts, which depend on the query alone, the target alone and the score alone.

func (l *Layout) hasScoreLines() bool {
	return l.format == TSV && l.run.ScoreOnly && l.run.Columns == ""
}

func appendQueryPart(dst []byte, query *Sequence) []byte {
	return append(appendInt(append(appendTSV(dst, query.Name), '\t'), len(query.Letters)), '\t')
}

func appendTargetPart(dst []byte, strand byte, name []byte, length int) []byte {
	return appendInt(append(appendTSV(append(dst, strand, '\t'), name), '\t'), length)
}

func (l *Layout) appendScorePart(dst []byte, v score.Value) []byte {
	if dst = appendScore(append(dst, '\t'), v); l.neediest > colScore {
		dst = appendScore(append(dst, '\t'), -v)
	}
	return append(dst, '\n')
}

func (l *Layout) appendScoreLines(dst []byte, query *Sequence, results []Result) []byte {
	start := len(dst)
	dst = appendQueryPart(dst, query)
	opening := dst[start:]
	for i := range results {
		r := &results[i]
		if i > 0 {
			dst = append(dst, opening...)
		}
		dst = l.appendScorePart(appendTargetPart(dst, r.strand(), r.Target.Name, len(r.Target.Letters)), r.Alignment.Score)
	}
	return dst
}

// A word is the bytes that are copied at once. A word may be read from the start of any part.
type word [16]byte

const wordSize = len(word{})

// ScoreLines has the parts of the lines for the plus strands of a run's held targets. It is safe to share.
type ScoreLines struct {
	layout  *Layout
	targets []byte
	ends    []int // of the targets' parts, after a zero
	scores  [tabledScores]struct {
		text word
		size uint8
	}
}

// tabledScores is how many whole scores about zero have their parts ready.
const tabledScores = 512

// NewScoreLines returns nil unless the layout is the usual tsv of --score-only.
func (l *Layout) NewScoreLines() *ScoreLines {
	if !l.hasScoreLines() {
		return nil
	}
	s := &ScoreLines{layout: l, ends: make([]int, 1, 1+l.run.Targets.Len())}
	for i := range l.run.Targets.Len() {
		name, letters := l.run.Targets.Record(i)
		s.targets = appendTargetPart(s.targets, '+', name, len(letters))
		s.ends = append(s.ends, len(s.targets))
	}
	s.targets = append(s.targets, make([]byte, wordSize)...)
	for i := range s.scores {
		part := &s.scores[i]
		part.size = uint8(len(l.appendScorePart(part.text[:0], score.Value(i-tabledScores/2)*score.Point)))
	}
	return s
}

// Append appends the lines of a query with the targets from first on, whose scores are whole points.
func (s *ScoreLines) Append(dst []byte, query *Sequence, first int, scores []int32) []byte {
	var buffer [4 * wordSize]byte
	opening := appendQueryPart(buffer[:0], query)
	for i := 0; i < len(scores); i++ {
		if len(opening) <= wordSize {
			dst = slices.Grow(dst, 3*wordSize)
			size, lines := s.putShort(dst[len(dst):cap(dst)], (*word)(opening[:wordSize]), len(opening), s.ends[first+i:], scores[i:])
			if dst, i = dst[:len(dst)+size], i+lines; i == len(scores) {
				break
			}
		}
		dst = append(append(dst, opening...), s.targets[s.ends[first+i]:s.ends[first+i+1]]...)
		if place := uint(scores[i] + tabledScores/2); place < tabledScores {
			dst = append(dst, s.scores[place].text[:s.scores[place].size]...)
		} else {
			dst = s.layout.appendScorePart(dst, score.Value(scores[i])*score.Point)
		}
	}
	return dst
}

// putShort writes lines for as long as there is room and each part is a word at most. It returns their size and number.
func (s *ScoreLines) putShort(room []byte, opening *word, openingSize int, ends []int, scores []int32) (size, lines int) {
	head, targets, from := *opening, s.targets, ends[0]
	for i, to := range ends[1:][:len(scores)] {
		place, targetSize := uint(scores[i]+tabledScores/2), uint(to-from)
		if place >= tabledScores || targetSize > uint(wordSize) || size+3*wordSize > len(room) {
			return size, i
		}
		// The room was checked above, and checks for each word would take a third of the time.
		line, part := unsafe.Add(unsafe.Pointer(unsafe.SliceData(room)), size), &s.scores[place]
		*(*word)(line) = head
		*(*word)(unsafe.Add(line, openingSize)) = *(*word)(unsafe.Pointer(&targets[from]))
		*(*word)(unsafe.Add(line, openingSize+int(targetSize))) = part.text
		size, from = size+openingSize+int(targetSize)+int(part.size), to
	}
	return size, len(scores)
}
