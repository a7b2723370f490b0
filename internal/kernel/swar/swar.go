// Package swar treats a 64-bit word as a vector of lanes of type T.
//
// A word stands for the sum of its lanes, each times its place value. Ordinary addition
// and subtraction therefore work on all lanes at once, and a lane may be out of range for
// a while, as long as every lane is within its unsigned range when the word's bits are read.
// Signed values are kept in that range by a bias.
package swar

import (
	"unsafe"

	"github.com/galign/galign/internal/kernel"
)

// Bits is the width of a lane.
func Bits[T kernel.Cell]() uint { return 8 * uint(unsafe.Sizeof(T(0))) }

// Lanes is the number of lanes in a word.
func Lanes[T kernel.Cell]() int { return 8 / int(unsafe.Sizeof(T(0))) }

// Each returns a word with v in every lane.
func Each[T kernel.Cell](v int64) uint64 {
	return uint64(v) * (^uint64(0) / (^uint64(0) >> (64 - 8*unsafe.Sizeof(T(0)))))
}

// Half returns the top bit of every lane: the bias that puts any T in the unsigned range.
func Half[T kernel.Cell]() uint64 {
	return ^uint64(0) / (^uint64(0) >> (64 - 8*unsafe.Sizeof(T(0)))) << (8*unsafe.Sizeof(T(0)) - 1)
}

// Positive returns max(x, 0) in each lane, given x + half. Every x must fit T. The caller
// supplies Half, so that a loop can hold it in a register.
func Positive[T kernel.Cell](biased, half uint64) uint64 {
	signs := biased & half
	return biased & (signs - signs>>(8*unsafe.Sizeof(T(0))-1))
}

// Headroom is how far below a lane's limit a local score must stay. Lanes do not saturate,
// so the next cell must fit, and so must its lead over a gap that opens from zero.
func Headroom(model *kernel.Model) int64 { return model.Best + model.Open + model.LongExtend }
