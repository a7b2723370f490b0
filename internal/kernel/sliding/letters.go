package sliding

import (
	"encoding/binary"

	"github.com/galign/galign/internal/kernel"
)

// A lane has two bytes of each sequence: the letter of its even cell, and then that of its odd one. A letter is the low bits of
// its code, and the exclusive or of two is their class, at which a table has the score. Codes that this confuses get corrections.
const (
	bases = 4
	// The letters outside the sequences. With a base they make the upper classes.
	targetOutside, queryOutside = 4, 5
	// margin is as many lanes as a front gets outside the matrix.
	margin = MaxRounds + maxLanes + 4
)

// letters is a pair's sequences as the sweeps read them.
type letters struct {
	target, query       []byte // in margins, and the query backward
	oddColumns, oddRows []int  // those whose code is not a base
}

func (l *letters) load(pair *kernel.Pair) {
	l.target, l.query = inMargins(l.target, len(pair.Target), targetOutside), inMargins(l.query, len(pair.Query), queryOutside)
	layTarget(l.target[2*margin:], pair.Target)
	layQuery(l.query[2*margin-1:], pair.Query)
	l.oddColumns, l.oddRows = l.oddColumns[:0], l.oddRows[:0]
	if pair.Used > bases {
		l.oddColumns, l.oddRows = appendOdd(l.oddColumns, pair.Target), appendOdd(l.oddRows, pair.Query)
	}
}

func inMargins(memory []byte, letters int, outside byte) []byte {
	memory = kernel.Grow(memory, 2*(letters+2*margin))
	kernel.Fill(memory[:2*margin], outside)
	kernel.Fill(memory[2*(margin+letters)-1:], outside)
	return memory
}

// twice returns the letters of four codes, each in two bytes.
func twice(codes uint32) uint64 {
	four := uint64(codes & ((bases - 1) * 0x01010101))
	four = (four | four<<16) & 0x0000FFFF0000FFFF
	return (four | four<<8) & 0x00FF00FF00FF00FF * 0x0101
}

func layTarget(to, codes []byte) {
	for ; len(codes) >= 4 && len(to) >= 8; to, codes = to[8:], codes[4:] {
		binary.LittleEndian.PutUint64(to, twice(binary.LittleEndian.Uint32(codes)))
	}
	for i, code := range codes {
		to[2*i], to[2*i+1] = code%bases, code%bases
	}
}

// layQuery is layTarget backward. One lane's odd cell has the letter of the next one's even cell.
func layQuery(to, codes []byte) {
	for ; len(codes) >= 4 && len(to) >= 8; to, codes = to[8:], codes[:len(codes)-4] {
		binary.LittleEndian.PutUint64(to, twice(binary.BigEndian.Uint32(codes[len(codes)-4:])))
	}
	for i := range codes {
		code := codes[len(codes)-1-i]
		to[2*i], to[2*i+1] = code%bases, code%bases
	}
}

// appendOdd appends the rows or columns whose code is not a base.
func appendOdd(places []int, codes []byte) []int {
	for at := kernel.NextFrom(codes, 0, bases); at < len(codes); at = kernel.NextFrom(codes, at+1, bases) {
		places = append(places, at+1)
	}
	return places
}

// OddLetters returns the number of letters whose scores are corrected one cell at a time.
func (l *letters) OddLetters() int { return len(l.oddColumns) + len(l.oddRows) }

// at returns where a lane's letters are in a round.
func (k *Kernel) at(round, lane int) (query, target int) {
	return 2 * (margin + len(k.pair.Query) - 1 - round + lane), 2 * (margin + round + lane)
}
