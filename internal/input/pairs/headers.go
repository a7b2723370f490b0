package pairs

import (
	"fmt"
	"slices"

	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/seqio"
)

func (st *stream) describe(s *format.Sequence, record *seqio.Record) {
	if s.Description = record.Description; st.options.Tags {
		s.Description = record.AppendTags(nil)
	}
	st.digest.addText(s.Description)
}

// Of these records, the headers are searched for a topology.
const (
	firstHeaders   = 100
	shortestCircle = 1000
)

// mayDeclare reports whether a record's header is worth a look. One at that of every read would slow the cutter.
func (st *stream) mayDeclare(record *seqio.Record) bool {
	return st.circular == nil && (st.count <= firstHeaders || len(record.Seq) >= shortestCircle)
}

// Declared is a record that its file declares circular.
type Declared struct {
	File string
	Name []byte
}

// DeclaredCircular returns such a record among those read so far, or nil.
func (in *Inputs) DeclaredCircular() *Declared {
	if in.targets.circular != nil {
		return in.targets.circular
	}
	return in.queries.circular
}

// readGroups gathers those of a stream's files.
type readGroups struct {
	lines  []format.ReadGroup
	closed bool // they have gone into a header
	warned bool
}

// noteGroups adds the groups that a reader has met. Its errors are left to the reading of its records.
func (st *stream) noteGroups(reader *seqio.Reader) {
	lines, _ := reader.ReadGroups()
	for _, line := range lines {
		switch g, group := &st.groups, format.ReadGroup(line); {
		case slices.Contains(g.lines, group) || g.warned:
		case g.closed:
			g.warned = true
			st.notice(fmt.Sprintf("%s: read group %s came too late for the header, as in a second pipe or a later member of an archive; "+
				"give each as a file, or one group for all with --read-group", reader.Name(), group.ID()))
		default:
			g.lines = append(g.lines, group)
		}
	}
}

// ReadGroups returns those of the queries' files, if Reading.Tags asks for them. Call it before [Inputs.Cut].
func (in *Inputs) ReadGroups() ([]format.ReadGroup, error) {
	st := in.queries
	switch {
	case !in.spec.Reading.Tags || in.spec.Form == Literal:
		return nil, nil
	case len(in.spec.Queries) == 0:
		st = in.targets
	case in.spec.Form != List:
		st.peekEarly()
	}
	if st.reader != nil {
		st.noteGroups(st.reader)
	}
	for _, path := range st.paths {
		if !Rereadable(path) {
			continue
		}
		if reader, err := seqio.Open(path, seqio.Options{Tags: true}); err == nil {
			st.noteGroups(reader)
			_ = reader.Close() // it was only read
		}
	}
	st.groups.closed = true
	ids := map[string]bool{}
	for _, group := range st.groups.lines {
		if ids[group.ID()] {
			return nil, fmt.Errorf("the queries have two different read groups with the ID %s: align them apart, or give one for all with --read-group", group.ID())
		}
		ids[group.ID()] = true
	}
	return st.groups.lines, nil
}
