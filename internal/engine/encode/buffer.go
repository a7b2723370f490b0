package encode

import (
	"bytes"

	"github.com/galign/galign/internal/kernel"
)

// Buffer is reusable memory for a sequence with the margins that kernels may read.
type Buffer []byte

// Resize returns room for n codes, between margins of kernel.TargetMargin or kernel.QueryMargin.
func (b *Buffer) Resize(n int, margin byte) []byte {
	*b = kernel.Grow(*b, n+2*kernel.Margin)
	after := (*[kernel.Margin]byte)((*b)[kernel.Margin+n:])
	if *after = targetMargin; margin == kernel.QueryMargin {
		*after = queryMargin
	}
	*(*[kernel.Margin]byte)(*b) = *after
	return (*b)[kernel.Margin:][:n]
}

var (
	targetMargin = [kernel.Margin]byte(bytes.Repeat([]byte{kernel.TargetMargin}, kernel.Margin))
	queryMargin  = [kernel.Margin]byte(bytes.Repeat([]byte{kernel.QueryMargin}, kernel.Margin))
)

// Excerpt is reusable memory for a part of a pair that needs margins of its own.
type Excerpt struct {
	target, query Buffer
	pair          kernel.Pair
}

// Of returns a copy of a pair that lies in margins. It is valid until the next call.
func (e *Excerpt) Of(part *kernel.Pair) *kernel.Pair {
	e.pair = *part
	e.pair.Target, e.pair.Query = e.target.Resize(len(part.Target), kernel.TargetMargin), e.query.Resize(len(part.Query), kernel.QueryMargin)
	copy(e.pair.Target, part.Target)
	copy(e.pair.Query, part.Query)
	return &e.pair
}
