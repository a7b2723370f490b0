package gotoh

import "github.com/galign/galign/internal/kernel/simd"

// Strip heights, set by BenchmarkStrip and the engine's BenchmarkAlign. Tall strips
// have less overhead per cell, short ones follow a narrow band more closely.
const (
	wordStrip  = 64
	shortStrip = 128
	tallStrip  = 256
	narrowBand = 2048
	wideBand   = 8192
)

// UsualHeight implements kernel.Kernel.
func (*Kernel[T]) UsualHeight() int { return tallStrip }

// MaxHeight implements kernel.Kernel. With fewer than eight rows to a lane, the shift between steps weighs much.
func (k *Kernel[T]) MaxHeight() int { return max(tallStrip, 8*k.set.Size()/sizeOf[T]()) }

// Height implements kernel.Kernel. On NEON, rows in memory would take a third more instructions.
func (k *Kernel[T]) Height(rows, width int) int {
	holdable := k.heldDepth() * k.lanes
	switch {
	case k.lanes > 1 && holdable > 0 && (width < narrowBand || k.set == simd.NEON) && rows > min(holdable+holdable/2, k.MaxHeight()):
		return holdable
	case width >= wideBand && rows >= 2*k.MaxHeight():
		return k.MaxHeight()
	case k.inWords() && width < narrowBand && width < len(k.pair.Target) && rows > wordStrip+wordStrip/2:
		return wordStrip
	case rows <= shortStrip+shortStrip/2:
		return rows
	case width < narrowBand && width < len(k.pair.Target):
		return shortStrip
	case rows > tallStrip && rows < tallStrip+shortStrip:
		return rows / 2 &^ 31 // a strip of very few rows is slow
	}
	return min(rows, tallStrip)
}
