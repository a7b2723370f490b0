package format

import "github.com/galign/galign/pkg/score"

// heatMap averages the results of an all-against-all run over a bounded grid. A nil
// one stands for none and takes results without keeping them.
type heatMap struct {
	Records int      `json:"records"`
	Group   int      `json:"group"` // records along a side of one cell
	Names   []string `json:"names"` // of the first record of each group
	// Cells holds the upper triangle with its diagonal, by rows; null for no result.
	Cells []*float64 `json:"cells"`

	sums   []float64
	counts []int
}

func newHeatMap(names []string, maxSide int) *heatMap {
	if len(names) < 3 {
		return nil
	}
	h := &heatMap{Records: len(names), Group: (len(names) + maxSide - 1) / maxSide}
	for i := 0; i < len(names); i += h.Group {
		h.Names = append(h.Names, shorten(names[i]))
	}
	cells := len(h.Names) * (len(h.Names) + 1) / 2
	h.sums, h.counts = make([]float64, cells), make([]int, cells)
	return h
}

func (h *heatMap) add(query, target int, value score.Value) error {
	if h == nil {
		return nil
	}
	if query < 0 || query >= target || target >= h.Records {
		return errDamaged
	}
	// A triangle with its diagonal is a triangle without, one larger.
	cell := pairNumber(len(h.Names)+1, query/h.Group, target/h.Group+1)
	h.sums[cell] += float64(value)
	h.counts[cell]++
	return nil
}

func (h *heatMap) settle() {
	if h == nil {
		return
	}
	h.Cells = make([]*float64, len(h.sums))
	for i, count := range h.counts {
		if count > 0 {
			h.sums[i] = score.Value(h.sums[i] / float64(count)).Float64()
			h.Cells[i] = &h.sums[i]
		}
	}
}
