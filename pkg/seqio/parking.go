package seqio

import (
	"fmt"
	"os"

	"github.com/galign/galign/internal/input/unpack"
	"github.com/galign/galign/internal/pages"
)

// parkedInMemory holds any human chromosome. The rest of a longer field waits on
// disk, so that one over the limit is refused before it fills memory.
const parkedInMemory = 256 << 20

// parking keeps the earlier bytes of a long field outside the heap, until its
// size is known.
type parking struct {
	pieces []piece
	size   int
	file   *os.File
	noDisk bool // the file could not be made or written, so memory has to do
}

// piece is a part of the field, in memory or in the file.
type piece struct {
	memory []byte // may have room for more
	size   int
	offset int64 // in the file, if memory is nil
}

// add parks data, on disk if more than inMemory bytes are parked already.
func (p *parking) add(data []byte, inMemory int) error {
	for len(data) > 0 {
		next := piece{size: min(len(data), largestBlock), offset: int64(p.size - inMemory)}
		if next.offset < 0 || !p.write(data[:next.size], next.offset) {
			if last := len(p.pieces) - 1; last >= 0 && len(p.pieces[last].memory) < cap(p.pieces[last].memory) {
				held := &p.pieces[last]
				n := min(next.size, cap(held.memory)-held.size)
				held.memory, held.size, p.size, data = append(held.memory, data[:n]...), held.size+n, p.size+n, data[n:]
				continue
			}
			memory, err := mapScratch(pages.Huge)
			if err != nil {
				return fmt.Errorf("no memory for more than %d bytes of the record: %w", p.size, err)
			}
			pages.Advise(memory)
			next.memory = memory[:copy(memory, data[:next.size])]
		}
		p.pieces, p.size, data = append(p.pieces, next), p.size+next.size, data[next.size:]
	}
	return nil
}

func (p *parking) write(data []byte, offset int64) bool {
	if p.noDisk {
		return false
	}
	var err error
	if p.file == nil {
		p.file, err = unpack.TempFile()
	}
	if err == nil {
		_, err = p.file.WriteAt(data, offset)
	}
	p.noDisk = err != nil
	return err == nil
}

// moveTo empties the parking into dst. Each piece is given back as soon as it is
// copied, so the field is never in memory twice.
func (p *parking) moveTo(dst []byte) error {
	defer p.release()
	for i, piece := range p.pieces {
		if piece.memory != nil {
			copy(dst, piece.memory)
			unmapScratch(piece.memory)
			p.pieces[i].memory = nil
		} else if _, err := p.file.ReadAt(dst[:piece.size], piece.offset); err != nil {
			return fmt.Errorf("a long record could not be read back from TMPDIR: %v", err) //nolint:errorlint // an EOF here is not the input's
		}
		dst = dst[piece.size:]
	}
	return nil
}

func (p *parking) release() {
	for _, piece := range p.pieces {
		if piece.memory != nil {
			unmapScratch(piece.memory)
		}
	}
	if p.file != nil {
		_ = p.file.Close() // nothing in it is wanted any more
	}
	*p = parking{}
}
