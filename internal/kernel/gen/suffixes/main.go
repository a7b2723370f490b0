// Suffixes generates the vector sweeps of package suffixes.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/galign/galign/internal/kernel/gen/emit"
)

// As in package suffixes. The first lane is a vector's last word.
const (
	lanes       = 4
	maxDepth    = 6
	matchesSize = 5 * 8
)

func main() {
	for depth := 1; depth <= maxDepth; depth++ {
		sweep(depth)
	}
	Generate()
}

func sweep(depth int) {
	TEXT(fmt.Sprint("sweep", depth), NOSPLIT, "func(gains, matches, classes, borrows *byte, steps int)")
	memory, matches, classes := emit.Argument("gains"), emit.Argument("matches"), emit.Argument("classes")
	borrows, steps, at := emit.Argument("borrows"), emit.Argument("steps"), GP64()
	XORQ(at, at)
	gains := make([]reg.VecVirtual, depth)
	for k := range gains {
		gains[k] = gather(func(lane int) Mem { return emit.At(memory, 8*(lane*depth+k)) })
	}
	borrow := emit.Splat(0)

	Label("step")
	var class [lanes]reg.Register
	for lane := range class {
		class[lane] = GP64()
		MOVBQZX(emit.Indexed(classes, at, 1, -lane), class[lane])
	}
	emit.ShiftIn(borrow, emit.Indexed(borrows, at, 8, 0), 8)
	for k, row := range gains {
		either := gather(func(lane int) Mem { return emit.Indexed(matches, class[lane], 8, (lane*depth+k)*matchesSize) })
		VPOR(row, either, either)
		VPADDQ(row, row, row)
		VPSUBQ(either, row, row)
		VPSUBQ(borrow, row, row)
		VPSRLQ(U8(63), row, borrow)
		VPAND(either, row, row)
	}
	VMOVQ(borrow.AsX(), emit.Indexed(borrows, at, 8, -8*(lanes-1)))
	INCQ(at)
	CMPQ(at, steps)
	JLT(LabelRef("step"))

	for k, row := range gains {
		for lane := lanes - 1; lane >= 0; lane-- {
			VMOVQ(row.AsX(), emit.At(memory, 8*(lane*depth+k)))
			VPERMQ(U8(0b00111001), row, row)
		}
	}
	emit.Return()
}

// gather loads a word for each lane. Blended broadcasts are faster than VPGATHER.
func gather(word func(lane int) Mem) reg.VecVirtual {
	all := YMM()
	VPBROADCASTQ(word(0), all)
	for lane := 1; lane < lanes; lane++ {
		one := YMM()
		VPBROADCASTQ(word(lane), one)
		VPBLENDD(U8(3<<(2*(lanes-1-lane))), one, all, all)
	}
	return all
}
