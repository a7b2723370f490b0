package pairs

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
)

// ErrChanged reports records that do not lead to the position to be resumed.
var ErrChanged = errors.New("the inputs have changed")

// Share says which blocks a [Cutter] delivers.
type Share struct {
	Shard shard.Shard
	// WholeQueries keeps all the blocks of a query in one shard.
	WholeQueries bool
	// From is where an earlier run got to. The blocks before it are skipped.
	From Position
	// Skipped, if set, is told the work of this shard's blocks before From.
	Skipped func(work int64)
}

// Cutter cuts inputs into blocks.
type Cutter struct {
	in     *Inputs
	share  Share
	dealer *shard.Dealer
	at     Position
	// Blocks start as single pairs and grow to 1/ramp of the work so far, so that
	// a small run too is spread evenly over threads and shards.
	ramp, work int64
	// partWork is the most work in a part of a query. Every shard walks through the
	// blocks of all, so many shards get fewer and larger ones.
	partWork int64

	nextRow   int
	split     Row // what is left of a query that spans blocks, or zero
	continued bool

	// What was read last. Inspectors are given pointers, so as locals these would be allocated.
	row    Row
	target format.Sequence
}

// Cut starts the one pass over the inputs.
func (in *Inputs) Cut(share Share) *Cutter {
	shards := int64(share.Shard.Count)
	return &Cutter{in: in, share: share, dealer: shard.NewDealer(share.Shard),
		ramp: max(256, 8*shards), partWork: blockWork * min(max(shards/32, 1), 16)}
}

// Position returns the end of the last block that was cut, for any shard.
func (c *Cutter) Position() Position { return c.at }

// Next fills b with the share's next block, or returns io.EOF.
func (c *Cutter) Next(ctx context.Context, b *Block) error {
	for ctx.Err() == nil {
		old := c.at.Blocks < c.share.From.Blocks
		if err := c.cut(b); errors.Is(err, io.EOF) && old {
			return ErrChanged
		} else if err != nil {
			return err
		}
		mine := c.dealer.Deal(b.Work, b.Unfinished && c.share.WholeQueries)
		switch {
		case c.at.Blocks == c.share.From.Blocks && c.at != c.share.From:
			return ErrChanged
		case mine && !old:
			return nil
		case mine && c.share.Skipped != nil:
			c.share.Skipped(b.Work)
		}
	}
	return ctx.Err()
}

func (c *Cutter) cut(b *Block) error {
	b.reset()
	limit := min(c.work/c.ramp, blockWork) + 1
	var err error
	if c.in.spec.Form.Layout() == format.Streamed {
		err = c.addPairs(b, limit)
	} else {
		err = c.addQueries(b, limit)
	}
	c.in.targets.settle(&b.memory)
	c.in.queries.settle(&b.memory)
	if err != nil && (!errors.Is(err, io.EOF) || len(b.Rows) == 0) {
		return err
	}
	c.work = min(c.work+b.Work, c.partWork*c.ramp)
	c.at = Position{c.at.Blocks + 1, c.at.Pairs + b.Pairs, c.in.digest.sum()}
	b.End = c.at
	return nil
}

// addPairs adds queries that each come with their own target.
func (c *Cutter) addPairs(b *Block, limit int64) error {
	target := &c.target
	for b.Work < limit {
		n := len(b.Rows)
		b.Rows = slices.Grow(b.Rows, 1)
		row := &b.Rows[:n+1][n]
		if err := c.in.readPair(&b.memory, target, row); err != nil {
			return err
		}
		if n == 0 {
			b.targets.Reset(target.Index)
		}
		if b.targets.Borrow(target.Name, target.Letters, nil); c.in.spec.TargetDescriptions {
			b.targets.Describe(target.Description)
		}
		row.Targets, row.From, row.To = &b.targets, n, n+1
		b.Rows = b.Rows[:n+1]
		b.Work += Work(&row.Query, target)
		b.Pairs++
		c.addPlainPairs(b, limit)
	}
	return nil
}

// addPlainPairs goes on with a block of two files for as long as their records need only be counted.
func (c *Cutter) addPlainPairs(b *Block, limit int64) {
	targets, queries := c.in.targets.plainAhead(), c.in.queries.plainAhead()
	targets = targets[:min(len(targets), len(queries))]
	first, work, n := len(b.Rows), b.Work, 0
	rows := slices.Grow(b.Rows, len(targets))[:first+len(targets)]
	for ; n < len(targets) && work < limit; n++ {
		target, query, row := &targets[n], &queries[n], &rows[first+n]
		row.Query.Name, row.Query.Letters, row.Query.Qualities, row.Query.Index = query.Name, query.Seq, query.Qual, c.in.queries.count+n
		row.File, row.Targets, row.From, row.To = c.in.queries.name, &b.targets, first+n, first+n+1
		b.targets.Borrow(target.Name, target.Seq, nil)
		work += lettersWork(query.Seq, target.Seq)
	}
	for i := 0; i < n && c.in.digest != nil; i++ {
		c.in.digest.addRecord(&targets[i])
		c.in.digest.addRecord(&queries[i])
	}
	c.in.targets.pass(n)
	c.in.queries.pass(n)
	b.Rows, b.Work, b.Pairs = rows[:first+n], work, b.Pairs+int64(n)
}

// addQueries adds whole queries against held targets, or else a part of one.
func (c *Cutter) addQueries(b *Block, limit int64) error {
	row := &c.row
	for c.split.Targets == nil && b.Work < limit {
		if err := c.nextQuery(b, row); err != nil {
			return err
		}
		if row.To-row.From == 1 || c.in.reach.of(row) <= limit/span(row.Query.Letters) {
			c.addRow(b, row)
			continue
		}
		c.split, c.continued = *row, false
		if q := &c.split.Query; c.in.spec.Form == Cross { // it must outlive the block into which it was read
			q.Name, q.Letters, q.Qualities = bytes.Clone(q.Name), bytes.Clone(q.Letters), bytes.Clone(q.Qualities)
			q.Description = bytes.Clone(q.Description)
		}
	}
	if len(b.Rows) == 0 {
		c.addPart(b, c.work/c.ramp+1)
	}
	return nil
}

func (c *Cutter) nextQuery(b *Block, row *Row) error {
	switch in := c.in; {
	case in.spec.Form == Cross:
		err := in.queries.read(&b.memory, &row.Query)
		row.File, row.Targets, row.From, row.To = in.queries.name, in.held, 0, in.held.Len()
		return err
	case c.nextRow == in.heldRows():
		return io.EOF
	}
	*row = c.in.heldRow(c.nextRow)
	c.nextRow++
	return nil
}

// addPart adds as many targets of the split query as reach the limit.
func (c *Cutter) addPart(b *Block, limit int64) {
	part := c.split
	mostTargets := int(limit/(padding*padding)) + 1
	part.To = c.in.reach.first(part.From, min(part.To, part.From+mostTargets), limit/span(part.Query.Letters))
	c.addRow(b, &part)
	b.Continues, b.Unfinished = c.continued, part.To < c.split.To
	c.split.From, c.continued = part.To, true
	if !b.Unfinished {
		c.split = Row{}
	}
}

func (c *Cutter) addRow(b *Block, row *Row) {
	b.Rows = append(b.Rows, *row)
	b.Work += c.in.RowWork(row)
	b.Pairs += int64(row.To - row.From)
}

// Total returns the work of a share by a pass of its own, or false if it cannot.
func (in *Inputs) Total(ctx context.Context, share Share) (work int64, known bool) {
	again, possible := in.again()
	if !possible {
		return 0, false
	}
	defer again.Close()
	cutter, b := again.Cut(share), &Block{}
	for {
		if err := cutter.Next(ctx, b); err != nil {
			return work, errors.Is(err, io.EOF)
		}
		work += b.Work
	}
}
