package lanes

// The twins take one lane at a time. A single gap line is run twice over.

// scorer gives s of the recurrence for a row of the block, one of its columns and a lane.
type scorer func(row, column, lane int) int64

func (k *Gaps[T]) blockTwin(codes []byte, state []T, top int, foot, record []T) {
	width, rows := k.set.Size(), len(state)/k.lanes/(1+len(k.model.Gaps))
	score := func(row, column, lane int) int64 {
		code := codes[column*width+lane]
		if k.queries != nil {
			return int64(k.field(scoreField + bit(1, code != k.queries.codes[(top+row)*width+lane]))[0])
		}
		table := &k.tables[int(k.offsets[top+row])/(blockColumns*width)]
		return int64(T(int16(table[0][code%32]) | int16(table[1][code%32])<<8))
	}
	switch {
	case k.rough:
		k.roughTwin(state, rows, score)
	case k.local:
		k.localTwin(state, rows, score)
	default:
		k.differencesTwin(state, rows, score, foot, record)
	}
}

func (k *Gaps[T]) differencesTwin(state []T, rows int, score scorer, foot, record []T) {
	lanes, lines := k.lanes, len(k.model.Gaps)
	open, open2, steep := k.model.Gaps[0].Open, k.model.Open, k.model.Steepness(0)
	for c := range blockColumns {
		tops := k.frame[topsField*lanes+3*c:]
		for lane := range lanes {
			v, b, b2 := int64(tops[0]), int64(tops[1]), int64(tops[2])
			for r := range rows {
				cell := state[r*(1+lines)*lanes+lane:]
				u, a, a2 := int64(cell[0]), int64(cell[lanes]), int64(cell[lines*lanes])
				if record != nil {
					at := 2*(r*blockColumns+c)*lanes + lane
					record[at], record[at+lanes] = T(a), T(b)
				}
				z := max(score(r, c, lane), a, a2, b, b2)
				cell[0], cell[lanes], cell[lines*lanes] = T(z-v), T(max(a, z-open)-v-steep), T(max(a2, z-open2)-v)
				v, b, b2 = z-u, max(b, z-open)-u-steep, max(b2, z-open2)-u
			}
			foot[c*lanes+lane] = T(v)
		}
	}
}

func (k *Gaps[T]) localTwin(state []T, rows int, score scorer) {
	lanes, lines, zero := k.lanes, len(k.model.Gaps), -highest[T]()-1
	first, second, bests := k.model.Gaps[0], k.model.Gaps[lines-1], k.field(bestField)
	for c := range blockColumns {
		for lane := range lanes {
			diagonal, f, f2, best := zero, zero, zero, int64(bests[lane])
			for r := range rows {
				cell := state[r*(1+lines)*lanes+lane:]
				e, e2 := int64(cell[lanes]), int64(cell[lines*lanes])
				h := min(max(diagonal+score(r, c, lane), e, e2, f, f2, zero), highest[T]())
				diagonal, cell[0], best = int64(cell[0]), T(h), max(best, h)
				cell[lanes] = T(max(max(e, h-first.Open)-first.Extend, zero))
				cell[lines*lanes] = T(max(max(e2, h-second.Open)-second.Extend, zero))
				f, f2 = max(f, h-first.Open)-first.Extend, max(f2, h-second.Open)-second.Extend
			}
			bests[lane] = T(best)
		}
	}
}

func (k *Gaps[T]) roughTwin(state []T, rows int, score scorer) {
	lanes, zero, price, bests := k.lanes, -highest[T]()-1, k.model.Gaps[0], k.field(bestField)
	for c := range blockColumns {
		for lane := range lanes {
			diagonal, above := zero, zero
			for r := range rows {
				cell := state[2*r*lanes+lane:]
				step := min(diagonal+score(r, c, lane), highest[T]())
				gap := max(int64(cell[lanes]), above)
				above = max(max(step-price.Open, gap)-price.Extend, zero)
				diagonal, cell[0], cell[lanes] = int64(cell[0]), T(max(step, gap)), T(above)
				if c == blockColumns-1 {
					bests[lane] = max(bests[lane], T(above))
				}
			}
		}
	}
}
