package locate

import (
	"context"
	"fmt"
	"io"
	"sync"

	"github.com/galign/galign/internal/input/alphabet"
	"github.com/galign/galign/internal/input/unnamed"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/seqio"
)

const (
	// batchBytes and batchRecords bound a batch of short records.
	batchBytes   = 256 << 10
	batchRecords = 4096
	// workPerJob is the letters in a job times the patterns, within the two bounds
	// below: the more patterns, the longer a letter takes and the more hits it has.
	workPerJob  = 16 << 20
	longestJob  = 512 << 10
	shortestJob = 32 << 10
	// shortestCircle is shorter than nearly any plasmid, and longer than a short read.
	shortestCircle = 700
)

// stretch runs from a position in the first of some records to one in the last.
type stretch struct {
	records  []seqio.Record
	from, to int
	ends     *seqio.Batch // the batch, if this is its last stretch
}

// fileBatch is a batch and the name of its file.
type fileBatch struct {
	*seqio.Batch
	file string
}

// source cuts the records of all files into stretches.
type source struct {
	ctx     context.Context
	files   []string
	options seqio.Options
	letters int // in a stretch

	reader  *seqio.Reader
	unwatch func() bool
	empty   bool        // the file has given no record yet
	rest    stretch     // of the present batch; its to is not used
	ahead   []fileBatch // read for the judge

	names    unnamed.Files
	verdict  *alphabet.Verdict // nil if the alphabet was given
	sawBytes bool              // text beyond ASCII
	linear   bool              // circular records are searched as linear ones, and no notice has said so
	checked  int

	mutex sync.Mutex
	small []*seqio.Batch
	large *seqio.Batch // only one is kept, or each could come to hold a chromosome
}

func newSource(ctx context.Context, config Config) *source {
	s := &source{
		ctx: ctx, files: config.Files, linear: !config.Options.Circular,
		options: seqio.Options{Text: config.Options.Alphabet == score.Text, Notice: config.Notice, Threads: config.Threads},
		letters: min(max(workPerJob/max(1, len(config.Patterns)), shortestJob), longestJob),
	}
	for _, p := range config.Patterns { // each job also reads a pattern's length around it
		s.letters = max(s.letters, 8*len(p.Letters))
	}
	if len(config.Files) == 0 {
		s.ahead = []fileBatch{{&seqio.Batch{Records: []seqio.Record{config.Literal}}, "--literal"}}
	}
	return s
}

// judge reads as far as it takes to tell the alphabet. Records of the other are refused from then on.
func (s *source) judge(iupac bool) (score.Alphabet, error) {
	var judge alphabet.Judge
	for !judge.Settled() {
		next, err := s.read()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a cut file
			break
		} else if err != nil {
			return 0, err
		}
		s.ahead = append(s.ahead, next)
		for i := range next.Records {
			judge.Add(next.Records[i].Name, next.Records[i].Seq)
		}
	}
	verdict := judge.Verdict()
	if iupac && !verdict.Plain() { // short records with inosine look like peptides
		verdict.Alphabet = score.DNA
	}
	s.verdict = &verdict
	return verdict.Alphabet, nil
}

// next sets the next stretch, or returns io.EOF.
func (s *source) next(next *stretch) error {
	if err := s.load(); err != nil {
		return err
	}
	records, last, to := s.rest.records, 0, s.rest.from+s.letters
	for ; last < len(records)-1 && to > len(records[last].Seq); last++ {
		to -= len(records[last].Seq)
	}
	*next = stretch{records: records[:last+1], from: s.rest.from, to: min(to, len(records[last].Seq))}
	if last == len(records)-1 && to >= len(records[last].Seq) {
		next.ends, s.rest = s.rest.ends, stretch{}
	} else {
		s.rest.records, s.rest.from = records[last:], to
	}
	return nil
}

// load takes the next batch if the present one is used up.
func (s *source) load() (err error) {
	if len(s.rest.records) > 0 {
		return nil
	}
	var next fileBatch
	if len(s.ahead) > 0 {
		next, s.ahead[0], s.ahead = s.ahead[0], fileBatch{}, s.ahead[1:]
	} else if next, err = s.read(); err != nil {
		return err
	}
	for i := range next.Records {
		if err := s.check(&next.Records[i]); err != nil {
			return fmt.Errorf("%s: %w", next.file, err)
		}
	}
	s.rest = stretch{records: next.Records, ends: next.Batch}
	return nil
}

// check refuses a record of the other alphabet, and tells of one that may surprise.
func (s *source) check(record *seqio.Record) error {
	if s.options.Text && !s.sawBytes && !isASCII(record.Seq) {
		s.sawBytes = true
		s.options.Notice(bytesNotice)
	}
	// Looking through the description of each of millions of reads would take longer than searching them.
	if s.checked++; s.linear && (s.checked <= batchRecords || len(record.Seq) >= shortestCircle) && record.Circular() {
		s.linear = false
		s.options.Notice(fmt.Sprintf("%s is declared circular, but hits across its origin are found only with --circular", record.Name))
	}
	if s.verdict == nil {
		return nil
	}
	return s.verdict.Check(record.Name, record.Seq)
}

// read returns the next records of the files, or io.EOF.
func (s *source) read() (fileBatch, error) {
	for {
		if s.reader == nil {
			if err := s.open(); err != nil {
				return fileBatch{}, err
			}
		}
		batch, file := s.take(), s.reader.Name()
		err := s.reader.ReadBatch(batch, batchRecords, batchBytes)
		if err == nil {
			for i := range batch.Records {
				batch.Records[i].Name = s.names.Name(file, &batch.Records[i], s.options.Notice)
			}
			s.empty = false
			return fileBatch{batch, file}, nil
		}
		if err != io.EOF { //nolint:errorlint // a wrapped EOF is a cut file
			return fileBatch{}, err
		}
		if s.empty {
			s.options.Notice(file + ": no records to search")
		}
		s.release(&stretch{ends: batch})
		s.close()
	}
}

func (s *source) open() error {
	if len(s.files) == 0 {
		return io.EOF
	}
	reader, err := seqio.Open(s.files[0], s.options)
	if err != nil {
		return err
	}
	s.reader, s.files, s.empty = reader, s.files[1:], true
	s.unwatch = context.AfterFunc(s.ctx, func() { _ = reader.Close() })
	return nil
}

func (s *source) close() {
	if s.reader != nil && s.unwatch() {
		_ = s.reader.Close() // it was only read
	}
	s.reader = nil
}

func (s *source) take() *seqio.Batch {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	batch := s.large
	if last := len(s.small) - 1; batch == nil && last >= 0 {
		batch, s.small = s.small[last], s.small[:last]
	} else if batch == nil {
		return new(seqio.Batch)
	}
	s.large = nil
	batch.Reset()
	return batch
}

// release takes back a stretch that has been written. They come back in order.
func (s *source) release(done *stretch) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch batch := done.ends; {
	case batch == nil:
	case batch.Size() > 4*batchBytes:
		s.large = batch
	default:
		s.small = append(s.small, batch)
	}
	*done = stretch{}
}
