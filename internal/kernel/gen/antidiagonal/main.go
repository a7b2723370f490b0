// Antidiagonal generates the kernels of package antidiagonal.
package main

import (
	"fmt"
	"slices"

	"github.com/galign/galign/internal/kernel/gen/vec"
)

// As in package antidiagonal.
const (
	haloRows, wordRows = 16, 48
	frameSteps, frames = 32, 3
	differencePlanes   = 4
)

// The layout of antidiagonal.period.
const (
	stateAt, queryAt, targetAt, recordAt, aboveAt      = 0, 8, 16, 24, 32
	strideAt, targetStrideAt, recordStrideAt, roundsAt = 40, 48, 56, 64
	stateStrideAt, roundOffsetsAt, belowAt             = 72, 80, 128
)

var letterPlanes = []int{2, 3, 5}

func main() {
	vec.Generate("antidiagonal", func(file *vec.File) {
		file.Family("periodVectors", `takes groups > 0 groups of vectors through a period, from the top of the band down.
The variant is twice the planes of the letters, plus one for groups of two vectors.`, "(p *period, groups int)", func(t *vec.Target) (all []vec.Variant) {
			for _, planes := range letterPlanes {
				for vectors := 1; vectors <= 2 && (vectors == 1 || planes == 2 || t.Vectors > 16); vectors++ {
					all = append(all, vec.Variant{
						Number: 2*planes + vectors - 1, Name: fmt.Sprint("period", planes, "x", vectors),
						Body: func(f *vec.Func) { period(f, planes, vectors) },
					})
				}
			}
			return all
		})
		file.Family("replayVectors", "takes a vector of windows, with variant planes of letters, through a frame.", "(w *windows)", func(*vec.Target) (all []vec.Variant) {
			for _, planes := range letterPlanes {
				all = append(all, vec.Variant{Number: planes, Name: fmt.Sprint("replay", planes), Body: func(f *vec.Func) { replay(f, planes) }})
			}
			return all
		})
		file.Func("packVectors", "writes one bit of each of n > 0 codes, and of the rest of their last vector.", "(bits, codes *byte, n, bit int)", pack)
	})
}

func pack(f *vec.Func) {
	lanes, bits, codes := f.Lanes(1), f.Arg("bits"), f.Arg("codes")
	bit := lanes.Broadcast(f.Const(1).ShiftLeft(f.Arg("bit")))
	f.Count(f.Arg("n"), f.Size, func(i vec.Int) {
		lanes.Load(codes.Index(i, 1)).And(bit).Equal(bit).Bits().Store(bits.At(0), f.Size/8)
		bits.Advance(f.Size / 8)
	})
}

// words is a vector of words on their way through some steps.
type words struct {
	differences [differencePlanes]vec.Vec
	query       func(plane int) vec.Vec
	target      []vec.Vec
}

// step is that of the twin, but with every input one or two operations from every output.
func (w *words) step() {
	vPlus, vMinus, hPlus, hMinus := w.differences[0], w.differences[1], w.differences[2], w.differences[3]
	differ := w.target[0].Xor(w.query(0))
	for plane := 1; plane < len(w.target); plane++ {
		differ = w.target[plane].Xor(w.query(plane)).Or(differ)
	}
	for _, letters := range w.target {
		letters.Set(letters.ShiftLeft(1))
	}
	costly := differ.AndNot(vMinus)
	rises := differ.AndNot(vPlus).AndNot(hMinus).Or(vMinus).ShiftLeft(1)
	falls := vPlus.AndNot(costly.AndNot(hMinus)).ShiftLeft(1)
	vMinus = hPlus.AndNot(costly)
	w.differences = [...]vec.Vec{costly.AndNot(hPlus).Or(hMinus), vMinus, rises, falls}
}

// steps takes a group through some steps, and calls before ahead of each. Moves would lengthen the
// chain, so differences go back to their own registers only at the end of the unrolled loop.
func steps(f *vec.Func, group []words, count int, before func(w *words)) {
	const unrolled = 8
	f.Count(f.Const(count), unrolled, func(vec.Int) {
		moved := slices.Clone(group)
		for range unrolled {
			for v := range moved {
				before(&moved[v])
				moved[v].step()
			}
		}
		for v := range group {
			for plane, own := range group[v].differences {
				own.Set(moved[v].differences[plane])
			}
		}
	})
}

func inPlane(base, stride vec.Int, plane int) vec.Mem {
	switch plane {
	case 0:
		return base.At(0)
	case 3:
		return base.Add(stride).Index(stride, 2)
	}
	return base.Index(stride, plane)
}

func period(f *vec.Func, planes, vectors int) {
	lanes, p, groups := f.Lanes(8), f.Arg("p"), f.Arg("groups")
	field := func(at int) vec.Int { return p.At(at).Int(8) }
	state, query, target, record, above := field(stateAt), field(queryAt), field(targetAt), field(recordAt), field(aboveAt)
	stride := field(strideAt)
	payload := func() vec.Vec { return lanes.Each(func(int) int { return -1 << haloRows }) }

	f.Repeat(func() vec.Cond {
		group := make([]words, vectors)
		for v := range group {
			w, at := &group[v], -v*f.Size
			for plane := range w.differences {
				w.differences[plane] = lanes.Load(inPlane(state, field(stateStrideAt), plane).Plus(at))
			}
			w.query = func(plane int) vec.Vec { return lanes.Load(inPlane(query, stride, plane).Plus(at)) }
			if f.Vectors > 16 {
				var held []vec.Vec
				for plane := range planes {
					held = append(held, w.query(plane))
				}
				w.query = func(plane int) vec.Vec { return held[plane] }
			}
		}
		frame, round := record.Copy(), f.Const(0) // in bytes of roundOffsets
		f.Repeat(func() vec.Cond {
			for plane := range differencePlanes {
				before := lanes.BroadcastFrom(above.Index(round, differencePlanes).Plus(8 * plane))
				group[vectors-1].differences[plane].StoreFirst(p.Index(round, differencePlanes).Plus(belowAt + 8*plane))
				halos := make([]vec.Vec, vectors)
				for v := range group {
					halos[v], before = group[v].differences[plane].ShiftIn(before).ShiftRight(wordRows), group[v].differences[plane]
				}
				for v := range group {
					own := group[v].differences[plane]
					own.Set(own.And(payload()).Or(halos[v]))
				}
			}
			f.If(round.And(f.Const(8)).NonZero().Not(), func() {
				for v := range group {
					for plane, own := range group[v].differences {
						own.Store(frame.At((v*frames*differencePlanes + plane) * f.Size))
					}
				}
				frame.Advance(differencePlanes * f.Size)
			})
			letters, apart := target.Add(p.Index(round, 1).Plus(roundOffsetsAt).Int(8)), field(targetStrideAt)
			for v := range group {
				for plane := range planes {
					group[v].target = append(group[v].target, lanes.Load(inPlane(letters, apart, plane).Plus(-v*f.Size)))
				}
			}
			steps(f, group, haloRows, func(*words) {})
			round.Advance(8)
			return round.Less(field(roundsAt).ShiftLeft(f.Const(3)))
		})
		for v := range group {
			for plane, own := range group[v].differences {
				own.Store(inPlane(state, field(stateStrideAt), plane).Plus(-v * f.Size))
			}
			record.Set(record.Add(field(recordStrideAt)))
		}
		above.Set(p.Plus(belowAt))
		for _, place := range []vec.Int{state, query, target} {
			place.Advance(-vectors * f.Size)
		}
		groups.Advance(-1)
		return groups.NonZero()
	})
}

// The layout of antidiagonal.windows, in which every plane has room for the largest vector.
const (
	planeSize                                     = 64
	windowQueryAt, windowTargetAt, windowRecordAt = 4 * planeSize, 9 * planeSize, 14 * planeSize
)

func replay(f *vec.Func, planes int) {
	lanes, windows := f.Lanes(8), f.Arg("w")
	w := words{query: func(plane int) vec.Vec { return lanes.Load(windows.At(windowQueryAt + plane*planeSize)) }}
	for plane := range w.differences {
		w.differences[plane] = lanes.Load(windows.At(plane * planeSize))
	}
	for plane := range planes {
		w.target = append(w.target, lanes.Load(windows.At(windowTargetAt+plane*planeSize)))
	}
	record := windows.Plus(windowRecordAt)
	steps(f, []words{w}, frameSteps, func(w *words) {
		w.differences[1].Store(record.At(0))
		w.differences[3].Store(record.At(planeSize))
		record.Advance(2 * planeSize)
	})
}
