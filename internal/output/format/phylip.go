package format

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/pkg/score"
)

const (
	// distanceSize is the size of a staged record: one score.Value, with no frame,
	// so that the place of any pair in the stream can be computed.
	distanceSize = 8
	// phylipBandCells bounds the part of the lower triangle that is in memory.
	phylipBandCells = 16 << 20 / distanceSize
	// phylipNameWidth is what the strict form of the format reads as the name.
	phylipNameWidth = 10
)

func (e *Encoder) stageDistance(dst []byte, query *Sequence, r *Result) []byte {
	distance := -r.Alignment.Score
	if e.layout.run.penaltyName() == "" {
		distance = score.Point - identity(e.counts(query, r))
	}
	return binary.LittleEndian.AppendUint64(dst, uint64(distance))
}

// triangle is the staged upper triangle of a distance matrix.
type triangle struct {
	body   *io.SectionReader
	n      int
	buffer []byte
}

// read calls set for the cells of row i from column from up to column to, with i < from.
func (t *triangle) read(i, from, to int, set func(column int, distance score.Value)) error {
	if from >= to {
		return nil
	}
	cells := t.buffer[:(to-from)*distanceSize]
	if err := readAt(t.body, cells, int64(pairNumber(t.n, i, from))*distanceSize); err != nil {
		return err
	}
	for j := from; j < to; j++ {
		set(j, score.Value(binary.LittleEndian.Uint64(cells[(j-from)*distanceSize:])))
	}
	return nil
}

// pairNumber returns the place of pair i < j in an all-against-all run of n records.
func pairNumber(n, i, j int) int { return i*(2*n-i-1)/2 + j - i - 1 }

// readBand fills band with the rows of the square matrix from row top on.
func (t *triangle) readBand(band []score.Value, top int) error {
	bottom := top + len(band)/t.n
	clear(band)
	for i := range bottom {
		mirror := func(j int, d score.Value) { band[(j-top)*t.n+i] = d }
		if err := t.read(i, max(i+1, top), bottom, mirror); err != nil {
			return err
		}
	}
	for i := top; i < bottom; i++ {
		if err := t.read(i, i+1, t.n, func(j int, d score.Value) { band[(i-top)*t.n+j] = d }); err != nil {
			return err
		}
	}
	return nil
}

// legalInTree excludes the punctuation of Newick, where the names end up.
func legalInTree(_ int, b byte) bool { return strings.IndexByte(`()[]:;,'"\`, b) < 0 }

func finishPhylip(out *bufio.Writer, p *preamble, body *io.SectionReader, bandCells int, notice func(string)) error {
	n := len(p.Names)
	if body.Size() != int64(n*(n-1)/2)*distanceSize {
		return errDamaged
	}
	names := rename(n, func(i int) []byte { return []byte(p.Names[i]) }, store.NewSet(n), legalInTree, "phylip", notice)
	noticeLongNames(names, notice)
	line := append(appendInt(nil, n), '\n')
	if _, err := out.Write(line); err != nil || n == 0 {
		return err
	}
	t := triangle{body, n, make([]byte, n*distanceSize)}
	height := min(max(bandCells/n, 1), n)
	band := make([]score.Value, height*n)
	for i := range n {
		if i%height == 0 {
			if err := t.readBand(band[:min(height, n-i)*n], i); err != nil {
				return err
			}
		}
		line = appendPhylipRow(line[:0], names.name(i), band[i%height*n:][:n], p.Penalty == "")
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return nil
}

func noticeLongNames(names *renaming, notice func(string)) {
	for i := 0; i < names.count && notice != nil; i++ {
		if name := names.name(i); len(name) > phylipNameWidth {
			notice(fmt.Sprintf("%s is longer than the %d characters that strict PHYLIP allows a name: "+
				"read the matrix as relaxed PHYLIP, shorten the names, or use --format tsv", name, phylipNameWidth))
			return
		}
	}
}

func appendPhylipRow(dst, name []byte, distances []score.Value, fractions bool) []byte {
	dst = appendRepeat(append(dst, name...), ' ', phylipNameWidth-len(name))
	for _, distance := range distances {
		if dst = append(dst, ' '); fractions {
			dst = appendFixed(dst, distance)
		} else {
			dst = appendScore(dst, distance)
		}
	}
	return append(dst, '\n')
}
