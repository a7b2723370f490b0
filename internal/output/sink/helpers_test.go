package sink

import (
	"testing"

	"github.com/galign/galign/internal/input/pairs"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// at returns the end of a block.
func at(block int64) pairs.Position { return pairs.Position{Blocks: block} }

// resume starts a job with the header "#", and returns the last block that it need not write.
func resume(t *testing.T, path string, job Job) (s *Sink, from int64) {
	t.Helper()
	s, err := Open(Options{Path: path, Resume: true, Notice: func(message string) { t.Error(message) }})
	check(t, err)
	t.Cleanup(func() { _ = s.Close() }) // the test may have closed it
	position, _, err := s.Start(t.Context(), job, fixed([]byte("#")))
	check(t, err)
	return s, position.Blocks
}
