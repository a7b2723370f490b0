package unpack

import (
	"archive/tar"
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/galign/galign/internal/input/textio"
)

// inside returns the member at path in the archive m.
func (m Member) inside(path string) Member {
	shown := string(textio.AppendUTF8(nil, []byte(path)))
	if strings.ContainsFunc(shown, func(r rune) bool { return !strconv.IsPrint(r) }) {
		shown = strconv.Quote(shown)
	}
	if path == "" {
		path = "."
	}
	return Member{Name: m.Name + ":" + shown, Path: path}
}

func (s *Stream) sendLink(m Member) error {
	m.Link = true
	return s.sendMember(m, strings.NewReader(""))
}

// walkTar reads to the very end of in: another archive may have been joined on,
// and the checksum of any compression around it comes last.
func (s *Stream) walkTar(m Member, in *bufio.Reader, depth int) error {
	for {
		if err := s.walkOneTar(m, in, depth); err != nil {
			return err
		}
		if err := skipZeros(in); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (s *Stream) walkOneTar(m Member, in io.Reader, depth int) error {
	const blockSize = 512
	counted := &zeroCounter{r: in}
	archive := tar.NewReader(counted)
	for {
		counted.zeros = 0
		header, err := archive.Next()
		switch {
		case err == io.EOF && counted.zeros >= blockSize: //nolint:errorlint // only a bare EOF is a clean end
			return nil
		case err != nil && !errors.Is(err, tar.ErrInsecurePath): // nothing is written, so any path will do
			return damaged(tarLayer, err)
		}
		switch header.Typeflag {
		case tar.TypeReg, tar.TypeCont, tar.TypeGNUSparse:
			err = s.walk(m.inside(header.Name), explain(tarLayer, archive), depth)
		case tar.TypeLink, tar.TypeSymlink:
			err = s.sendLink(m.inside(header.Name))
		default:
			err = nil
		}
		if err != nil {
			return err
		}
	}
}

// zeroCounter counts the zeros that the bytes so far end in. Package tar takes an
// archive that was cut between two members for a whole one, without its blocks of zeros.
type zeroCounter struct {
	r     io.Reader
	zeros int
}

func (z *zeroCounter) Read(p []byte) (int, error) {
	n, err := z.r.Read(p)
	zeros := 0
	for zeros < n && p[n-1-zeros] == 0 {
		zeros++
	}
	if zeros < n {
		z.zeros = 0
	}
	z.zeros += zeros
	return n, err
}

func (s *Stream) walkZip(m Member, in io.Reader, depth int) error {
	file := s.file
	if file == nil || depth > 1 {
		copied, size, err := spool(in)
		if err != nil {
			return err
		}
		defer copied.Close() //nolint:errcheck // it was only read since
		file = io.NewSectionReader(copied, 0, size)
	}
	archive, err := zip.NewReader(file, file.Size())
	if errors.Is(err, zip.ErrFormat) {
		err = fmt.Errorf("%w before the index of members", io.ErrUnexpectedEOF)
	}
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return damaged(zipLayer, err)
	}
	for method, kind := range map[uint16]layer{12: bzip2Layer, 93: zstdLayer, 95: xzLayer} {
		archive.RegisterDecompressor(method, zipDecompressor(kind))
	}
	for _, f := range archive.File {
		if f.Name == "[Content_Types].xml" && m.Path == "" {
			return errors.New("this is an Excel or Word file: save it as plain text")
		}
	}
	for _, f := range archive.File {
		member := m.inside(f.Name)
		if err := s.walkZipMember(member, f, depth); err != nil {
			return locate(member, err)
		}
	}
	return nil
}

func (s *Stream) walkZipMember(m Member, f *zip.File, depth int) error {
	const encrypted = 1
	switch {
	case f.Mode().IsDir():
		return nil
	case f.Mode()&fs.ModeSymlink != 0:
		return s.sendLink(m)
	case f.Flags&encrypted != 0:
		return errors.New("the member is encrypted: unzip it first")
	}
	r, err := f.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return fmt.Errorf("zip compression method %d is not supported: unzip it first", f.Method)
	} else if err != nil {
		return damaged(zipLayer, err)
	}
	defer r.Close() //nolint:errcheck // reading has reported any error
	return s.walk(m, explain(zipLayer, r), depth)
}

func zipDecompressor(kind layer) zip.Decompressor {
	return func(r io.Reader) io.ReadCloser {
		inner, err := decompress(kind, bufio.NewReader(r))
		if err != nil {
			return io.NopCloser(&explainer{err: damaged(kind, err)})
		}
		return inner
	}
}

// TempFile returns a file that is already unlinked, so that not even a kill leaves it behind.
func TempFile() (*os.File, error) {
	file, err := os.CreateTemp("", "galign-*")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// spool copies a zip archive to a temporary file, because its index is at the end.
func spool(in io.Reader) (_ *os.File, size int64, err error) {
	file, err := TempFile()
	if err == nil {
		if size, err = io.Copy(file, in); err == nil {
			return file, size, nil
		}
		_ = file.Close() // the first error matters more
	}
	if known := (*layerError)(nil); errors.As(err, &known) {
		return nil, 0, known
	}
	return nil, 0, fmt.Errorf("a zip archive has its index at the end, so one in a pipe or in another archive needs room in TMPDIR: %w", err)
}
