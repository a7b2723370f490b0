package outfile

import (
	"context"
	"errors"
	"hash/crc32"
	"io"
	"os"
)

// Stamp tells a run of bytes from one that was cut, changed or mixed up.
type Stamp struct {
	Size int64  `json:"size"`
	CRC  uint32 `json:"crc32"`
}

// Add takes in the next bytes.
func (s *Stamp) Add(p []byte) {
	s.Size += int64(len(p))
	s.CRC = crc32.Update(s.CRC, crc32.IEEETable, p)
}

// Write is Add as an [io.Writer].
func (s *Stamp) Write(p []byte) (int, error) {
	s.Add(p)
	return len(p), nil
}

// Measure returns the stamp of all that r holds.
func Measure(ctx context.Context, r io.Reader) (Stamp, error) {
	var s Stamp
	for buffer := make([]byte, 256<<10); ctx.Err() == nil; {
		n, err := r.Read(buffer)
		s.Add(buffer[:n])
		if errors.Is(err, io.EOF) {
			return s, nil
		} else if err != nil {
			return s, err
		}
	}
	return s, ctx.Err()
}

// MeasureFile returns the stamp of a file.
func MeasureFile(ctx context.Context, path string) (Stamp, error) {
	file, err := os.Open(path)
	if err != nil {
		return Stamp{}, err
	}
	s, err := Measure(ctx, file)
	return s, errors.Join(err, file.Close())
}
