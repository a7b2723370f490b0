package sink

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
)

// Parts are the finished outputs of all the shards of one run.
type Parts struct{ parts []*part }

// OpenParts refuses a missing, repeated, unfinished or foreign part. It passes
// over the manifests and checkpoints that a wildcard brings along with the parts.
func OpenParts(paths []string) (*Parts, error) {
	given := map[string]bool{}
	for _, path := range paths {
		given[path] = true
	}
	sideFile := func(path, suffix string) bool {
		stem, found := strings.CutSuffix(path, suffix)
		return found && given[stem]
	}
	ps := &Parts{}
	for _, path := range paths {
		if sideFile(path, manifestSuffix) || sideFile(path, checkpointSuffix) {
			continue
		}
		p, err := openPart(path)
		ps.parts = append(ps.parts, p)
		if err = cmp.Or(err, foreign(p, ps.parts[0])); err != nil {
			ps.Close()
			return nil, err
		}
	}
	if err := ps.checkComplete(); err != nil {
		ps.Close()
		return nil, err
	}
	return ps, nil
}

func foreign(p, first *part) error {
	var difference string
	switch own, usual := p.Job.asFarAs(first.Job), first.Job.asFarAs(p.Job); {
	case p.Job.Settings != first.Job.Settings:
		difference = fmt.Sprintf("it was run as %q, not %q", p.Job.Settings, first.Job.Settings)
	case own.Lacking != usual.Lacking:
		difference = "it was run with another --preset, under which the letters that the matrix lacks score differently"
	case p.Shard.Count != first.Shard.Count:
		difference = fmt.Sprintf("it is one of %d shards, not %d", p.Shard.Count, first.Shard.Count)
	case p.End != first.End:
		difference = "its inputs differ"
	case own != usual:
		difference = "its header differs"
	default:
		return nil
	}
	return fmt.Errorf("%s is not from the same run as %s: %s", p.path, first.path, difference)
}

func (ps *Parts) checkComplete() error {
	count := ps.parts[0].Shard.Count
	paths := make(map[int]string, len(ps.parts))
	for _, p := range ps.parts {
		if other, repeated := paths[p.Shard.Number]; repeated {
			return fmt.Errorf("shard %v is given twice: as %s and as %s", p.Shard, other, p.path)
		}
		paths[p.Shard.Number] = p.path
	}
	const named = 20
	var missing []string
	for number := 1; number <= count && len(missing) < named; number++ {
		if paths[number] == "" {
			missing = append(missing, strconv.Itoa(number))
		}
	}
	if rest := count - len(paths) - len(missing); rest > 0 {
		missing = append(missing, fmt.Sprintf("and %d more", rest))
	}
	if len(missing) > 0 {
		return fmt.Errorf("of %d shards, these are missing: %s", count, strings.Join(missing, ", "))
	}
	return nil
}

// Format returns the format that the shards were asked for.
func (ps *Parts) Format() format.Format { return ps.parts[0].Job.Format }

// End returns the position at the end of the run.
func (ps *Parts) End() pairs.Position { return ps.parts[0].End }

// Files returns the paths that are read.
func (ps *Parts) Files() (paths []string) {
	for _, p := range ps.parts {
		paths = append(paths, p.path, p.manifestPath())
	}
	return paths
}

// Close closes the files.
func (ps *Parts) Close() {
	for _, p := range ps.parts {
		p.close()
	}
}

// Merge writes to s, from Start to Finish, what an unsharded run would have.
func (ps *Parts) Merge(ctx context.Context, s *Sink) error {
	var header []byte
	var waiting queue
	for _, p := range ps.parts {
		var err error
		if header, err = p.start(); err != nil {
			return err
		}
		if err := waiting.add(p); err != nil {
			return err
		}
	}
	if _, _, err := s.Start(ctx, ps.parts[0].Job, fixed(header)); err != nil {
		return err
	}
	var data bytes.Buffer
	for len(waiting) > 0 {
		p := waiting[0]
		if err := cmp.Or(ctx.Err(), p.read(&data, p.size)); err != nil {
			return err
		}
		piece := p.piece
		piece.Data, waiting = data.Bytes(), waiting[1:]
		if err := cmp.Or(s.Write([]Piece{piece}, pairs.Position{}), waiting.add(p)); err != nil {
			return err
		}
	}
	return s.Finish(ctx, ps.End())
}

// queue holds the parts that have pieces left, by the block of their next one.
// Blocks are dealt nearly in turn, so a part mostly comes back in near the end.
type queue []*part

func (q *queue) add(p *part) error {
	more, err := p.advance()
	if more {
		at, _ := slices.BinarySearchFunc(*q, p, func(a, b *part) int { return cmp.Compare(a.piece.Block, b.piece.Block) })
		*q = slices.Insert(*q, at, p)
	}
	return err
}
