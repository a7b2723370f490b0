package vec

import (
	"encoding/binary"
	"fmt"
)

// Lanes makes vectors that are cut into lanes of one size. Lane 0 is first in memory.
type Lanes struct {
	f     *Func
	Size  int // of a lane, in bytes
	Count int // in a vector
}

// Lanes returns the lanes of 1, 2, 4 or 8 bytes.
func (f *Func) Lanes(size int) Lanes { return Lanes{f, size, f.Size / size} }

func (l Lanes) vector(n node) Vec {
	if n.size == 0 {
		n.size = l.Size
	}
	return Vec{l, l.f.value(vector, n)}
}

// Load loads a vector. One that is used once, soon after, takes no register on x86.
func (l Lanes) Load(from Mem) Vec { return l.vector(node{op: opLoad, mem: &from}) }

// Widen loads an unsigned byte for each lane. It reads four bytes at least.
func (l Lanes) Widen(from Mem) Vec {
	if l.Size == 1 {
		return l.Load(from)
	}
	return l.vector(node{op: opWiden, mem: &from})
}

// Splat returns a vector with n in every lane. It takes up to three instructions, so make it outside loops.
func (l Lanes) Splat(n int) Vec {
	if n == 0 {
		return l.vector(node{op: opZero})
	}
	return l.Broadcast(l.f.Const(n))
}

// Broadcast returns a vector with the lowest bytes of a in every lane.
func (l Lanes) Broadcast(a Int) Vec { return l.vector(node{op: opBroadcast, in: []*register{a.r}}) }

// BroadcastFrom loads one lane into all.
func (l Lanes) BroadcastFrom(from Mem) Vec { return l.vector(node{op: opBroadcast, mem: &from}) }

// Table loads 16 bytes into every 16 of a vector, for [Vec.Lookup].
func (l Lanes) Table(from Mem) Vec {
	if l.f.Size == block {
		return l.Load(from)
	}
	return l.vector(node{op: opBroadcast, size: block, mem: &from})
}

// Each loads a constant that has its own value in each lane.
func (l Lanes) Each(value func(lane int) int) Vec {
	var data []byte
	for lane := range l.Count {
		data = binary.LittleEndian.AppendUint64(data, uint64(value(lane)))[:(lane+1)*l.Size]
	}
	return l.Load(Mem{f: l.f, symbol: l.f.file.symbol(l.f.arch, data)})
}

// constant is Each for the layer's own use inside loops. AVX2 has no register to spare for it.
func (l Lanes) constant(value func(lane int) int) Vec {
	if l.f.Target == avx2 {
		return l.Each(value)
	}
	key := fmt.Sprint(l.Size)
	for lane := range l.Count {
		key += fmt.Sprint(" ", value(lane))
	}
	return Vec{l, l.f.hoist(key, func() *register { return l.Each(value).r })}
}

func (l Lanes) all(n int) Vec { return l.constant(func(int) int { return n }) }

// Gather loads each part of a vector from a place of its own. Parts have 8 or 16 bytes.
// It asks for the places in order. Blends are faster than the processors' own gathers.
func (l Lanes) Gather(size int, part func(i int) Mem) Vec {
	words := l.f.Lanes(8)
	var gather func(first, count int) Vec
	gather = func(first, count int) Vec {
		switch {
		case count > 1:
			low := gather(first, count/2)
			if l.f.Target == neon {
				return low.ZipLow(gather(first+1, 1))
			}
			return low.Alternate(gather(first+count/2, count/2), size*count/2)
		case size == block:
			return words.Table(part(first))
		case l.f.Target == neon:
			from := part(first)
			return words.vector(node{op: opLoadLow, size: 8, mem: &from})
		}
		return words.BroadcastFrom(part(first))
	}
	return gather(0, l.f.Size/size).As(l.Size)
}

// Mix is Gather where part i lies at its own place in a whole vector, which may be read.
func (l Lanes) Mix(size int, whole func(i int) Mem) Vec {
	if l.f.Target != avx2 {
		return l.Gather(size, func(i int) Mem { return whole(i).Plus(i * size) })
	}
	mixed := l.Load(whole(0))
	for i := 1; i < l.f.Size/size; i++ {
		bits := int64(1)<<(size/4) - 1
		mixed = l.vector(node{op: opBlend, size: 4, in: []*register{mixed.r, l.Load(whole(i)).r}, n: bits << (i * size / 4)})
	}
	return mixed
}
