package sink

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/outfile"
)

// A journal's file is a title on a line, and then records. A record is a head, some
// notes, and the CRC-32 of both. Its notes follow those of the block's earlier records.

// recordHead is the end of a block and the size of the notes.
type recordHead struct {
	Blocks, Pairs int64
	Digest        uint32
	Size          uint64
}

const (
	headSize    = 8 + 8 + 4 + 8
	framingSize = headSize + crc32.Size
)

// journalFile grows by appending, and is replaced once most of it is out of date.
type journalFile struct {
	path   string
	inputs []string
	// size is that of the records. It is zero if the file cannot be appended to:
	// there is none, or its end may be torn.
	size   int64
	exists bool
}

// load passes on the records of a job's journal, up to the first that is torn or damaged.
func (f *journalFile) load(job title, take func(end pairs.Position, notes []byte)) error {
	data, err := os.ReadFile(f.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	f.exists = true
	line, data, _ := bytes.Cut(data, []byte("\n"))
	var found title
	for same := json.Unmarshal(line, &found) == nil && found == job; same && len(data) >= framingSize; {
		var head recordHead
		_, _ = binary.Decode(data, binary.LittleEndian, &head) // there are enough bytes
		if head.Size > uint64(len(data)-framingSize) {
			break
		}
		record, rest := data[:headSize+head.Size], data[headSize+head.Size:]
		if crc32.ChecksumIEEE(record) != binary.LittleEndian.Uint32(rest) {
			break
		}
		take(pairs.Position{Blocks: head.Blocks, Pairs: head.Pairs, Digest: head.Digest}, record[headSize:])
		data = rest[crc32.Size:]
	}
	return nil
}

// store makes the file hold all the notes of pages.
func (f *journalFile) store(job title, pages []*Page) (err error) {
	var needed int64
	for _, p := range pages {
		needed += framingSize + int64(len(p.Notes()))
	}
	switch {
	case needed == 0 && f.exists:
		f.remove()
	case needed == 0:
	case f.size == 0 || f.size > 2*needed || !exists(f.path):
		err = f.replace(job, pages)
	case slices.ContainsFunc(pages, func(p *Page) bool { return p.stored < len(p.Notes()) }):
		err = f.extend(pages)
	}
	if err != nil {
		f.size = 0
	}
	return err
}

// replace leaves the old file as it is until the new one is whole.
func (f *journalFile) replace(job title, pages []*Page) error {
	file, err := outfile.Create(f.path, f.inputs)
	if err != nil {
		return err
	}
	defer file.Close(false)
	f.size, f.exists = 0, true
	for _, p := range pages {
		p.stored = 0
	}
	if err := cmp.Or(json.NewEncoder(file).Encode(job), f.writeRecords(file, pages)); err != nil {
		return err
	}
	return file.Commit()
}

func (f *journalFile) extend(pages []*Page) error {
	file, err := os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return cmp.Or(f.writeRecords(file, pages), outfile.Sync(file), file.Close())
}

// writeRecords writes the notes that are not yet stored.
func (f *journalFile) writeRecords(file io.Writer, pages []*Page) error {
	out := bufio.NewWriter(file)
	var record []byte
	for _, p := range pages {
		notes := p.Notes()[p.stored:]
		if len(notes) == 0 {
			continue
		}
		head := recordHead{p.end.Blocks, p.end.Pairs, p.end.Digest, uint64(len(notes))}
		record, _ = binary.Append(record[:0], binary.LittleEndian, head) // its size is fixed
		record = append(record, notes...)
		record = binary.LittleEndian.AppendUint32(record, crc32.ChecksumIEEE(record))
		_, _ = out.Write(record) // Flush reports a failure
		p.stored += len(notes)
		f.size += int64(len(record))
	}
	return out.Flush()
}

// remove cannot fail a run: a file that stays is of use only to its own job and records.
func (f *journalFile) remove() {
	_, _ = os.Remove(f.path), os.Remove(f.path+outfile.DraftSuffix)
	f.size, f.exists = 0, false
}
