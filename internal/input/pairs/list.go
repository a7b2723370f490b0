package pairs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/galign/galign/internal/input/pairlist"
	"github.com/galign/galign/internal/input/unpack"
	"github.com/galign/galign/internal/output/format"
)

// directory finds records by name.
type directory struct {
	role    string
	records []format.Sequence
	files   []string
	places  map[string]int
}

const ambiguous = -1

func newDirectory(role string, records []format.Sequence, files []string) directory {
	d := directory{role, records, files, make(map[string]int, len(records))}
	for i := range records {
		name := string(records[i].Name)
		if d.has(name) {
			i = ambiguous
		}
		d.places[name] = i
	}
	return d
}

func (d directory) has(name string) bool {
	_, found := d.places[name]
	return found
}

func (d directory) find(name string) (int, error) {
	switch place, found := d.places[name]; {
	case !found:
		return 0, fmt.Errorf("no %s is named %q", d.role, name)
	case place == ambiguous:
		return 0, fmt.Errorf("more than one %s is named %q", d.role, name)
	default:
		return place, nil
	}
}

// listed is a pair as places in the two directories.
type listed struct{ target, query int }

// loadList replaces the held targets with the target of each listed pair in turn.
func (in *Inputs) loadList() error {
	targets := newDirectory("target", in.held, slices.Repeat([]string{in.TargetFile}, len(in.held)))
	queries := targets
	queries.role = "query"
	if len(in.spec.Queries) > 0 {
		records, files, err := in.queries.readAll()
		if err != nil {
			return err
		}
		queries = newDirectory("query", records, files)
	}
	list, err := in.readList(targets, queries)
	if err != nil {
		return err
	}
	if in.spec.ByQuery {
		gatherByQuery(list)
	}
	in.held = make([]format.Sequence, len(list))
	for i, pair := range list {
		in.held[i] = targets.records[pair.target]
		if i == 0 || pair.query != list[i-1].query {
			in.rows = append(in.rows, heldRow{query: &queries.records[pair.query], file: queries.files[pair.query], from: i})
		}
		in.rows[len(in.rows)-1].to = i + 1
		in.digest.addNumber(pair.target)
		in.digest.addNumber(pair.query)
	}
	return nil
}

func (in *Inputs) readList(targets, queries directory) (list []listed, err error) {
	file, err := unpack.Open(in.spec.List)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it was only read
	name := file.Name()
	named, err := pairlist.Read(file, name,
		pairlist.Options{IsTarget: targets.has, IsQuery: queries.has, Notice: in.spec.Reading.Notice})
	if err != nil {
		return nil, err
	}
	if len(named) == 0 {
		in.targets.notice(name + ": no pairs")
	}
	list = make([]listed, len(named))
	for i, pair := range named {
		if list[i].target, err = targets.find(pair.Target); err == nil {
			list[i].query, err = queries.find(pair.Query)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", name, pair.Line, err)
		}
	}
	return list, nil
}

// gatherByQuery moves each pair up to the first that has its query.
func gatherByQuery(list []listed) {
	first := map[int]int{}
	for i, pair := range slices.Backward(list) {
		first[pair.query] = i
	}
	slices.SortStableFunc(list, func(a, b listed) int { return cmp.Compare(first[a.query], first[b.query]) })
}
