package seqio

import "github.com/galign/galign/internal/pages"

const (
	smallestBlock = 512
	largestBlock  = 1 << 20
	// A field that outgrows its block at this size is parked rather than moved,
	// since growing by copies would leave several times its size as garbage.
	parkingSize = 256 << 10
)

// arena stores fields one after another. Finished fields never move.
type arena struct {
	block      []byte
	start, end int     // of the open field in block
	parked     parking // the earlier bytes of the open field
	finished   int     // bytes since reset
}

// over returns an arena that writes over the memory of buf.
func over(buf []byte) arena { return arena{block: buf[:cap(buf)]} }

func newBlock(size int) []byte { return pages.Make[byte](size, size) }

// length returns the size of the open field.
func (a *arena) length() int { return a.parked.size + a.end - a.start }

// room returns the free part of the block, which is not empty.
func (a *arena) room() ([]byte, error) {
	if a.end == len(a.block) {
		if err := a.grow(); err != nil {
			return nil, err
		}
	}
	return a.block[a.end:], nil
}

func (a *arena) grow() error {
	field := a.block[a.start:a.end]
	if len(field) < parkingSize {
		a.block = newBlock(min(max(4*len(a.block), smallestBlock), largestBlock))
		a.start, a.end = 0, copy(a.block, field)
		return nil
	}
	a.end = a.start
	return a.parked.add(field, parkedInMemory)
}

// finish closes the open field, none of which may be parked, and returns it.
func (a *arena) finish() []byte {
	field := a.block[a.start:a.end:a.end]
	a.start, a.finished = a.end, a.finished+len(field)
	return field
}

// unpark joins the open field in a new block.
func (a *arena) unpark() error {
	size := a.length()
	block := newBlock(withHeadroom(size))
	copy(block[a.parked.size:], a.block[a.start:a.end])
	a.block, a.start, a.end = block, 0, size
	return a.parked.moveTo(block)
}

// withHeadroom lets a block be used again for slightly more. Pages that are
// never written cost nothing.
func withHeadroom(size int) int { return size + size/8 }

// abandon drops the open field.
func (a *arena) abandon() {
	a.parked.release()
	a.end = a.start
}

// reset frees all fields, and leaves one block that would have held them. A
// block that a rare giant record left behind is not kept. It reports whether
// the fields were in any other block.
func (a *arena) reset() (moved bool) {
	moved = a.finished != a.end
	oversized := len(a.block) > 8*largestBlock && a.finished > 0 && a.finished < len(a.block)/8
	if a.finished > len(a.block) || oversized {
		a.block = newBlock(withHeadroom(a.finished))
		moved = true
	}
	a.start, a.end, a.finished = 0, 0, 0
	return moved
}
