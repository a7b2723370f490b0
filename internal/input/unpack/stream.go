// Package unpack turns a file, however it is compressed, archived or encoded,
// into the plain bytes of its members. It goes by content, never by name.
//
// Unpacking runs ahead of the caller on one goroutine, or on several for BGZF.
// A plain file on disk needs none, and is read directly.
package unpack

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync"
)

const (
	chunkSize   = 128 << 10 // stays in the L2 cache while it is parsed
	chunksAhead = 4
)

// Member is a file inside the input, or the input itself.
type Member struct {
	// Name is the input's name, then the path in each archive, as in "a.zip:b/c.fa".
	// It is safe to print.
	Name string
	// Path is the path in the innermost archive, and empty outside archives.
	Path string
	// Link marks a link in an archive, which has no bytes of its own.
	Link bool
}

// message is what the goroutine sends: a new member, or its bytes, or their end.
type message struct {
	member *Member
	data   []byte
	err    error
}

// Stream yields the members of an input in order.
type Stream struct {
	name    string
	src     io.Reader
	file    *io.SectionReader // src, if it has random access
	direct  bool              // src is plain, and no goroutine runs
	offset  int64             // in file, if direct
	threads int               // that may inflate BGZF

	started  bool
	err      error  // what ended the current member
	lent     []byte // the buffer that the caller holds
	unread   []byte // of lent, for Read
	messages chan message
	free     chan []byte
	stop     chan struct{}
	stopOnce sync.Once
}

// New returns the stream of src. It reads nothing yet.
func New(src io.Reader, name string) *Stream {
	return &Stream{name: name, src: src, file: randomAccess(src), stop: make(chan struct{})}
}

// WithThreads lets a stream that has not started inflate BGZF on n goroutines.
func (s *Stream) WithThreads(n int) *Stream {
	s.threads = n
	return s
}

// randomAccess returns the unread part of src, or nil for a pipe or the like.
func randomAccess(src io.Reader) *io.SectionReader {
	file, ok := src.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	if f, ok := src.(fs.File); ok {
		if info, err := f.Stat(); err != nil || !info.Mode().IsRegular() {
			return nil
		}
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	end, err := file.Seek(0, io.SeekEnd)
	if _, back := file.Seek(start, io.SeekStart); err != nil || back != nil {
		return nil
	}
	return io.NewSectionReader(file, start, max(end-start, 0))
}

// MayStall reports whether the input is of a kind that can keep a reader waiting.
func (s *Stream) MayStall() bool { return s.file == nil }

// Unpacked reports whether the bytes may have come through a layer that checks them.
func (s *Stream) Unpacked() bool { return !s.direct }

// Next skips what is left of the current member and moves to the next. It
// returns io.EOF after the last. With other errors comes the member that failed.
func (s *Stream) Next() (Member, error) {
	if s.unread = nil; !s.started {
		s.start()
		if s.direct {
			return Member{Name: s.name}, nil
		}
	}
	if s.direct {
		return Member{}, io.EOF
	}
	m := s.receive()
	for m.member == nil && m.err == nil {
		m = s.receive()
	}
	if s.err = m.err; m.err != nil {
		return s.failed()
	}
	return *m.member, nil
}

func (s *Stream) start() {
	s.started = true
	if s.file != nil {
		head := make([]byte, headSize)
		n, _ := s.file.ReadAt(head, 0) // an error will come again when the bytes are read
		if s.direct = identify(head[:n]) == plain; s.direct {
			s.lent = make([]byte, min(chunkSize, s.file.Size()+int64(headSize)))
			return
		}
	}
	s.messages, s.free = make(chan message, chunksAhead), make(chan []byte, chunksAhead)
	for range chunksAhead {
		s.free <- nil // made when first needed
	}
	go s.run()
}

// Chunk returns the member's next bytes, which are valid until the next call, or
// io.EOF at its end.
func (s *Stream) Chunk() ([]byte, error) {
	for s.err == nil {
		var data []byte
		if s.direct {
			var n int
			n, s.err = io.ReadAtLeast(s.src, s.lent, 1)
			data, s.offset = s.lent[:n], s.offset+int64(n)
		} else if m := s.receive(); m.data == nil && m.err == nil {
			s.err = io.EOF
		} else {
			data, s.err = m.data, m.err
		}
		if len(data) > 0 {
			return data, nil
		}
	}
	_, err := s.failed()
	return nil, err
}

// Reserve moves past the next chunk of a plain file, and returns it for any
// goroutine to read. If that is empty, the next bytes must come from Chunk.
func (s *Stream) Reserve() (chunk io.SectionReader) {
	if s.direct && s.err == nil && s.offset+chunkSize < s.file.Size() {
		if _, s.err = s.src.(io.Seeker).Seek(chunkSize, io.SeekCurrent); s.err == nil {
			chunk = *io.NewSectionReader(s.file, s.offset, chunkSize)
			s.offset += chunkSize
		}
	}
	return chunk
}

func (s *Stream) failed() (Member, error) {
	if located := (*locatedError)(nil); errors.As(s.err, &located) {
		return Member{Name: located.name}, located.cause
	}
	return Member{Name: s.name}, s.err
}

// Read reads the current member, for callers that do not use Chunk.
func (s *Stream) Read(p []byte) (n int, err error) {
	if len(s.unread) == 0 {
		s.unread, err = s.Chunk()
	}
	n = copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, err
}

// receive gives back the buffer on loan and takes the next message.
func (s *Stream) receive() message {
	if s.lent != nil {
		s.free <- s.lent
	}
	m := message{err: fs.ErrClosed}
	select {
	case next, open := <-s.messages:
		if open {
			m = next
		} else if !s.stopped() {
			m.err = io.EOF
		}
	case <-s.stop:
	}
	s.lent = m.data
	return m
}

func (s *Stream) stopped() bool {
	select {
	case <-s.stop:
		return true
	default:
		return false
	}
}

// Close stops the goroutines, as soon as any read that they are in returns. It
// may be called from any goroutine, and wakes a caller that waits for input.
func (s *Stream) Close() { s.stopOnce.Do(func() { close(s.stop) }) }

func (s *Stream) run() {
	defer close(s.messages)
	whole := Member{Name: s.name}
	defer func() {
		// The caller could not catch a decoder's panic on this goroutine.
		if p := recover(); p != nil {
			_ = s.send(message{err: locate(whole, fmt.Errorf("the file is damaged: %v", p))})
		}
	}()
	if err := s.walk(whole, explain("", s.src), 0); err != nil {
		_ = s.send(message{err: err}) // if this fails, nobody is listening
	}
}

func (s *Stream) send(m message) error {
	select {
	case s.messages <- m:
		return nil
	case <-s.stop:
		return fs.ErrClosed
	}
}

// sendMember passes on a member's bytes, then an empty message to end them.
func (s *Stream) sendMember(m Member, r io.Reader) error {
	err := s.send(message{member: &m})
	for err == nil {
		var buf []byte
		select {
		case buf = <-s.free:
		case <-s.stop:
			return fs.ErrClosed
		}
		if buf == nil {
			buf = make([]byte, chunkSize)
		}
		var n int
		n, err = s.fill(buf[:chunkSize], r)
		if err := s.send(message{data: buf[:n]}); err != nil {
			return err
		}
	}
	if errors.Is(err, io.EOF) {
		return s.send(message{})
	}
	return err
}

// fill reads a whole chunk, unless that could mean waiting with bytes in hand.
func (s *Stream) fill(buf []byte, r io.Reader) (n int, err error) {
	for err == nil && n < len(buf) && (n == 0 || !s.MayStall()) {
		var more int
		more, err = r.Read(buf[n:])
		n += more
	}
	return n, err
}
