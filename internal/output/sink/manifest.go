package sink

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/outfile"
)

// version is the newest of checkpoints, journals and manifests. It also fixes the rules by which
// blocks are cut and dealt. The files in internal/cli/testdata/v1 and v2 must stay readable.
const version = 2

// version returns the oldest that can describe a job. Version 2 adds Ranked and Lacking, which a reader
// of version 1 would pass over, and then merge the parts out of order or from different scorings.
func (j Job) version() int {
	if j.Ranked || j.Lacking != "" {
		return 2
	}
	return 1
}

// A manifest is a title, one entry for each piece of the part, and an ending,
// each on a line.

// title opens a manifest, a checkpoint or a journal.
type title struct {
	Version     int         `json:"version"`
	Job         Job         `json:"job"`
	Shard       shard.Shard `json:"shard,omitzero"`
	Compression string      `json:"compression"`
}

// ending closes a manifest.
type ending struct {
	End   pairs.Position `json:"end"`
	Part  outfile.Stamp  `json:"part"`
	Above outfile.Stamp  `json:"above"` // the manifest up to this line
}

func (t title) checkVersion() error {
	if t.Version > version {
		return fmt.Errorf("it has format version %d, and this galign reads up to version %d", t.Version, version)
	}
	return nil
}

func codecName(c format.Compression) string {
	switch c {
	case format.BGZF:
		return "gzip"
	case format.Zstd:
		return "zstd"
	}
	return "none"
}

// appendEntry appends "BLOCK SIZE", with " QUERY SCORE" if the piece is ranked.
func appendEntry(dst []byte, p Piece, ranked bool) []byte {
	dst = strconv.AppendInt(dst, p.Block, 10)
	dst = strconv.AppendInt(append(dst, ' '), int64(len(p.Data)), 10)
	if ranked {
		dst = strconv.AppendInt(append(dst, ' '), int64(p.Query), 10)
		dst = strconv.AppendInt(append(dst, ' '), int64(p.Score), 10)
	}
	return append(dst, '\n')
}

func (s *Sink) beginManifest(from outfile.Stamp) error {
	if s.manifest == nil {
		return nil
	}
	s.index = bufio.NewWriter(s.manifest)
	if err := s.manifest.Rewind(from); err != nil || from.Size > 0 {
		return err
	}
	return json.NewEncoder(s.index).Encode(s.saved.title)
}

func (s *Sink) endManifest() error {
	if s.manifest == nil {
		return nil
	}
	err := s.index.Flush()
	return cmp.Or(err, json.NewEncoder(s.manifest).Encode(ending{s.at, s.out.Stamp(), s.manifest.Stamp()}))
}
