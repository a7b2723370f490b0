package pairs

import (
	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/seqio"
)

// Row is a query against the targets of a store from From up to To. The store is
// that of the run's held targets, or the block's own if targets stream.
type Row struct {
	Query    format.Sequence
	File     string // the query's, for messages
	Targets  *store.Store
	From, To int
}

// Load sets s to record i of a store, without its qualities.
func Load(s *format.Sequence, records *store.Store, i int) {
	s.Name, s.Letters = records.Record(i)
	s.Qualities, s.Description, s.Index = nil, records.Description(i), records.Number(i)
}

func heldQuery(records *store.Store, i int) (query format.Sequence) {
	Load(&query, records, i)
	query.Qualities = records.Qualities(i)
	return query
}

// Position is a point between two blocks.
type Position struct {
	Blocks int64  `json:"blocks"` // of all shards
	Pairs  int64  `json:"pairs"`  // of all shards
	Digest uint32 `json:"digest"` // of the records read to get here
}

// Block is a stretch of a run: either whole queries, or one row with some of the
// targets of a query that has too many for one block.
type Block struct {
	Rows []Row
	// Continues and Unfinished say that the query has more targets in the block
	// before and in the block after.
	Continues, Unfinished bool
	Work, Pairs           int64
	End                   Position

	memory  seqio.Batch
	targets store.Store // those that came with their queries
}

// keptMemory is the most that a block keeps for its next records. Without a
// limit every block would in time grow to the size of the longest record.
const keptMemory = 4 << 20

func (b *Block) reset() {
	if b.memory.Size() > keptMemory {
		*b = Block{}
	}
	b.memory.Reset()
	*b = Block{Rows: b.Rows[:0], memory: b.memory, targets: b.targets}
}

// The work of a pair is estimated as the product of its two spans. These
// constants decide where blocks end, so checkpoints and parts depend on them.
const (
	// padding stands for the cost of reading and printing a letter, in cells.
	padding = 512
	// blockWork is some 230 pairs of short reads, whose letters fit the L2 cache,
	// or at most some 30 ms of cells.
	blockWork = 1 << 27
	// maxSpan keeps sums of products far from overflow.
	maxSpan = 1 << 24
)

// Work estimates the work of a pair.
func Work(query, target *format.Sequence) int64 { return lettersWork(query.Letters, target.Letters) }

func lettersWork(query, target []byte) int64 { return span(query) * span(target) }

func span(letters []byte) int64 { return min(int64(len(letters))+padding, maxSpan) }
