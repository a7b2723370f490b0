package format

import (
	"bytes"
	"fmt"

	"github.com/galign/galign/internal/input/store"
)

// renaming holds names that are legal and distinct, for a format that needs both.
// Only those that differ from the given ones take memory.
type renaming struct {
	count   int
	given   func(i int) []byte
	changed store.Store
	places  []int32 // in changed, plus one; nil if nothing changed
}

func (r *renaming) name(i int) []byte {
	if r.places == nil || r.places[i] == 0 {
		return r.given(i)
	}
	return r.changed.Name(int(r.places[i] - 1))
}

// rename lets the first bearer of a legal name keep it. Others get '_' for each illegal
// byte, and _2, _3 and so on if that is taken. Changes are told to notice once.
// bearers is an empty set with room for all.
func rename(count int, given func(i int) []byte, bearers *store.Set,
	legal func(position int, b byte) bool, format string, notice func(string),
) *renaming {
	r := &renaming{count: count, given: given}
	var name []byte
	claim := func(i int) (bearer int, taken bool) {
		return bearers.Add(i, name, func(other int) bool { return bytes.Equal(r.name(other), name) })
	}
	var losers []int32
	for i := range count {
		lost := true
		if name = appendLegal(name[:0], given(i), legal); bytes.Equal(name, given(i)) {
			_, lost = claim(i)
		}
		if lost {
			losers = append(losers, int32(i))
		}
	}
	if len(losers) == 0 {
		return r
	}
	r.places = make([]int32, count)
	repeats := map[int]int{} // by the bearer of a stem
	for _, i := range losers {
		name = appendLegal(name[:0], given(int(i)), legal)
		stem := len(name)
		for bearer, taken := claim(int(i)); taken; _, taken = claim(int(i)) {
			repeats[bearer]++
			name = appendInt(append(name[:stem], '_'), repeats[bearer]+1)
		}
		r.changed.Add(name, nil, nil)
		r.places[i] = int32(r.changed.Len())
	}
	if first := int(losers[0]); notice != nil {
		notice(fmt.Sprintf("changed %d of %d names that repeat or that %s does not allow; the first, %s, is now %s",
			len(losers), count, format, AppendName(nil, given(first)), r.name(first)))
	}
	return r
}

func appendLegal(dst, name []byte, legal func(position int, b byte) bool) []byte {
	if len(name) == 0 {
		return append(dst, "unnamed"...)
	}
	for i, b := range name {
		if b == ' ' || !isPrintable(b) || !legal(i, b) {
			b = '_'
		}
		dst = append(dst, b)
	}
	return dst
}
