package sink

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"

	"github.com/galign/galign/internal/output/outfile"
	"github.com/galign/galign/pkg/score"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// part reads the output of one shard, piece by piece.
type part struct {
	path string
	title
	ending

	closers      []io.Closer
	entries      *bufio.Reader
	raw, stream  io.Reader
	above, taken outfile.Stamp // what has been read of the manifest and of the part
	piece        Piece         // the latest entry; its Data is not kept here
	size         int64
}

var errDamagedManifest = errors.New("its manifest is damaged")

// openPart reads both ends of a part's manifest. The part must be closed in any case.
func openPart(path string) (*part, error) {
	p := &part{path: path}
	file, size, err := p.open(path)
	if err != nil {
		if exists(path+outfile.DraftSuffix) || exists(path+checkpointSuffix) {
			err = fmt.Errorf("%s is unfinished: run its shard again", path)
		}
		return p, err
	}
	p.raw = bufio.NewReader(io.TeeReader(file, &p.taken))
	if err := p.openManifest(); err != nil {
		return p, fmt.Errorf("%s: %w", path, err)
	}
	if size != p.Part.Size {
		return p, fmt.Errorf("%s has %d bytes but its manifest says %d: it was cut or replaced", path, size, p.Part.Size)
	}
	return p, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (p *part) open(path string) (*os.File, int64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	p.closers = append(p.closers, file)
	size, err := file.Seek(0, io.SeekEnd)
	if err == nil {
		_, err = file.Seek(0, io.SeekStart)
	}
	return file, size, err
}

// manifestPath looks beside the part, and else beside the file that it links to.
func (p *part) manifestPath() string {
	if !exists(p.path + manifestSuffix) {
		if target, err := outfile.Resolve(p.path); err == nil {
			return target + manifestSuffix
		}
	}
	return p.path + manifestSuffix
}

func (p *part) openManifest() error {
	file, size, err := p.open(p.manifestPath())
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("not the output of a finished --shard run: there is no %s", p.path+manifestSuffix)
	} else if err != nil {
		return err
	}
	const longestEnding = 512
	last := make([]byte, min(size, longestEnding))
	if _, err := file.ReadAt(last, size-int64(len(last))); err != nil {
		return err
	}
	last = last[bytes.LastIndexByte(bytes.TrimSuffix(last, []byte("\n")), '\n')+1:]
	p.entries = bufio.NewReader(io.TeeReader(io.LimitReader(file, size-int64(len(last))), &p.above))
	first, _ := p.entries.ReadBytes('\n')
	damage := cmp.Or(json.Unmarshal(first, &p.title), json.Unmarshal(last, &p.ending))
	if p.Version > version {
		return p.checkVersion()
	}
	if damage != nil || !p.Shard.Valid() || p.Above.Size != size-int64(len(last)) {
		return errDamagedManifest
	}
	return nil
}

// start returns the part's header. Package unpack would cost each of thousands of
// parts a goroutine and half a megabyte of chunks, so it opens the codec itself.
func (p *part) start() (header []byte, err error) {
	switch p.stream = p.raw; p.Compression {
	case "gzip":
		p.stream, err = gzip.NewReader(p.raw)
	case "zstd":
		var decoder *zstd.Decoder
		if decoder, err = zstd.NewReader(p.raw, zstd.WithDecoderConcurrency(1)); err == nil {
			p.stream, p.closers = decoder, append(p.closers, decoder.IOReadCloser())
		}
	}
	if err != nil {
		return nil, p.damaged(err)
	}
	var buffer bytes.Buffer
	err = p.read(&buffer, p.Job.Header.Size)
	return buffer.Bytes(), err
}

// read replaces the content of buffer. It grows with the data, not with a size
// that may be damaged.
func (p *part) read(buffer *bytes.Buffer, size int64) error {
	buffer.Reset()
	if _, err := io.CopyN(buffer, p.stream, size); err != nil {
		return p.damaged(err)
	}
	return nil
}

func (p *part) damaged(cause error) error {
	return fmt.Errorf("%s does not match its manifest: %w", p.path, cause)
}

// advance reads the next entry. After the last, it checks all that was read.
func (p *part) advance() (more bool, err error) {
	line, err := p.entries.ReadSlice('\n')
	if errors.Is(err, io.EOF) && len(line) == 0 {
		return false, p.verify()
	}
	var fields [4]int64
	for i := 0; i < len(fields) && len(line) > 0 && err == nil; i++ {
		var field []byte
		field, line, _ = bytes.Cut(bytes.TrimSpace(line), []byte(" "))
		fields[i], err = strconv.ParseInt(string(field), 10, 64)
	}
	if err != nil {
		return false, fmt.Errorf("%s: %w", p.path, errDamagedManifest)
	}
	p.piece, p.size = Piece{Block: fields[0], Query: int(fields[2]), Score: score.Value(fields[3])}, fields[1]
	return true, nil
}

func (p *part) verify() error {
	if p.above != p.Above {
		return fmt.Errorf("%s: %w", p.path, errDamagedManifest)
	}
	_, err := io.Copy(io.Discard, p.stream)
	if err == nil && p.taken != p.Part {
		err = errors.New("wrong checksum")
	}
	if err != nil {
		return p.damaged(err)
	}
	return nil
}

func (p *part) close() {
	for _, c := range p.closers {
		_ = c.Close() // they were only read
	}
}
