package many

import (
	"context"
	"iter"
	"slices"

	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/kernel/simd"
)

// crowd is candidates that share a vector. It is packed only once it is worth computing.
type crowd struct {
	members           []*candidate
	lanes             []uint8 // of each
	shortest, longest int     // of all lanes
	whole             int     // the set's group that it stands in, or -1
	group             *lanes.Group
}

// grouper deals candidates into vectors.
type grouper struct {
	set     *Set
	packer  lanes.Packer
	scratch lanes.Group
	letters [][]byte
	// One crowd keeps the lanes of a group of the set, and one is gathered from many.
	placed, gathered crowd
}

// each yields some candidates in crowds. Those that follow each other and fill most of one of the set's
// groups stay in its lanes, so that it need not be packed again. It stops if ctx ends.
func (g *grouper) each(ctx context.Context, candidates []*candidate) iter.Seq[*crowd] {
	return func(yield func(*crowd) bool) {
		width, gathered := g.set.Set.Size(), &g.gathered
		gathered.reset(-1)
		for len(candidates) > 0 && ctx.Err() == nil {
			first, run := int(candidates[0].slot)&-width, 1
			for run < len(candidates) && int(candidates[run].slot)&-width == first {
				run++
			}
			if placed := g.place(first / width); placed != nil && !placed.ragged() && 4*run >= 3*min(width, len(g.set.lengths)-first) {
				for _, c := range candidates[:run] {
					placed.members, placed.lanes = append(placed.members, c), append(placed.lanes, uint8(int(c.slot)-first))
				}
				if candidates = candidates[run:]; !yield(placed) {
					return
				}
				continue
			}
			for _, c := range candidates[:run] {
				if gathered.add(c); len(gathered.members) == width {
					if gathered.trim(); !yield(gathered) {
						return
					}
					gathered.reset(-1)
				}
			}
			candidates = candidates[run:]
		}
		if len(gathered.members) > 0 && ctx.Err() == nil {
			gathered.trim()
			yield(gathered)
		}
	}
}

// place returns a crowd without members in one of the set's groups, or nil if lanes cannot take all its lengths.
func (g *grouper) place(group int) *crowd {
	width, c := g.set.Set.Size(), &g.placed
	c.reset(group)
	c.shortest, c.longest = int(g.set.lengths[group*width]), int(g.set.lengths[min((group+1)*width, len(g.set.lengths))-1])
	if c.shortest == 0 || c.longest > lanes.MaxLength {
		return nil
	}
	return c
}

func (c *crowd) reset(whole int) {
	c.members, c.lanes, c.shortest, c.longest, c.whole, c.group = c.members[:0], c.lanes[:0], lanes.MaxLength, 0, whole, nil
}

func (c *crowd) add(member *candidate) {
	c.members, c.lanes = append(c.members, member), append(c.lanes, uint8(len(c.lanes)))
	c.shortest, c.longest = min(c.shortest, int(member.length)), max(c.longest, int(member.length))
}

// ragged reports whether the longest lane may keep the others waiting for long.
func (c *crowd) ragged() bool { return c.longest > c.shortest+c.shortest/2+simd.MaxSize }

// trim leaves the longest members to the aligner of single pairs, as far as that is quicker than all lanes going on for them.
func (c *crowd) trim() {
	const vectorPairs = 12 // single pairs that take as long as a vector of them
	if !c.ragged() {
		return
	}
	members := c.members
	slices.SortFunc(members, func(a, b *candidate) int { return int(a.length - b.length) })
	keep, alone := len(members), 0
	least := vectorPairs * int(members[keep-1].length)
	for n := len(members) - 1; n > 0; n-- {
		if alone += int(members[n].length); vectorPairs*int(members[n-1].length)+alone < least {
			keep, least = n, vectorPairs*int(members[n-1].length)+alone
		}
	}
	c.reset(-1)
	for _, member := range members[:keep] {
		c.add(member)
	}
}

// groupOverhead is the bytes of a packed group beside its codes.
const groupOverhead = 100 + 4*simd.MaxSize

// pack returns a crowd's targets as a group.
func (g *grouper) pack(c *crowd) *lanes.Group {
	if c.group != nil {
		return c.group
	}
	set, width := g.set, g.set.Set.Size()
	c.group, g.letters = &g.scratch, g.letters[:0]
	if c.whole < 0 {
		for _, member := range c.members {
			g.letters = append(g.letters, set.Letters(int(member.target)))
		}
		g.packer.Pack(c.group, g.letters)
		return c.group
	}
	kept := &set.groups[c.whole]
	if group := kept.group.Load(); group != nil {
		c.group = group
		return group
	}
	for _, target := range set.firsts[c.whole*width : min((c.whole+1)*width, len(set.firsts))] {
		g.letters = append(g.letters, set.Letters(int(target)))
	}
	if wanted := kept.wanted.Add(1); (wanted == keptAfter || wanted == 2 && set.Eager) && set.afford(int64(lanes.Size(set.Set, c.longest)+groupOverhead)) {
		c.group = new(lanes.Group)
		defer kept.group.Store(c.group)
	}
	g.packer.Pack(c.group, g.letters)
	return c.group
}
