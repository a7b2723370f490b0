package pairs

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/galign/galign/internal/input/pairlist"
	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/internal/input/unpack"
)

// listing is the held queries of a pair list, and the held targets that each meets.
type listing struct {
	queries *store.Store
	files   []file
	rows    []listedRow
}

type listedRow struct{ query, from, to int }

func (l *listing) fileOf(query int) string {
	return l.files[sort.Search(len(l.files), func(i int) bool { return l.files[i].first > query })-1].name
}

// directory finds records by name.
type directory struct {
	role     string
	records  *store.Store
	names    *store.Set
	repeated []bool // of the first record of each name
}

func newDirectory(role string, records *store.Store) directory {
	d := directory{role, records, store.NewSet(records.Len()), make([]bool, records.Len())}
	for i := range records.Len() {
		name := records.Name(i)
		first, found := d.names.Add(i, name, func(place int) bool { return bytes.Equal(records.Name(place), name) })
		d.repeated[first] = found
	}
	return d
}

func (d directory) place(name string) (int, bool) {
	return d.names.Find([]byte(name), func(place int) bool { return string(d.records.Name(place)) == name })
}

func (d directory) has(name string) bool {
	_, found := d.place(name)
	return found
}

func (d directory) find(name string) (int, error) {
	switch place, found := d.place(name); {
	case !found:
		return 0, fmt.Errorf("no %s is named %q", d.role, name)
	case d.repeated[place]:
		return 0, fmt.Errorf("more than one %s is named %q", d.role, name)
	default:
		return place, nil
	}
}

// listed is a pair as places in the two directories.
type listed struct{ target, query int }

// loadList replaces the held targets with the target of each listed pair in turn.
func (in *Inputs) loadList() error {
	targets, l := newDirectory("target", in.held), &in.listing
	queries := targets
	queries.role, l.queries, l.files = "query", in.held, in.targets.files
	if len(in.spec.Queries) > 0 {
		l.queries = &store.Store{}
		if err := in.queries.hold(l.queries, true); err != nil {
			return err
		}
		queries, l.files = newDirectory("query", l.queries), in.queries.files
	}
	list, err := in.readList(targets, queries)
	if err != nil {
		return err
	}
	if in.spec.ByQuery {
		gatherByQuery(list)
	}
	places := make([]int32, len(list))
	for i, pair := range list {
		places[i] = int32(pair.target)
		if i == 0 || pair.query != list[i-1].query {
			l.rows = append(l.rows, listedRow{query: pair.query, from: i})
		}
		l.rows[len(l.rows)-1].to = i + 1
		in.digest.addNumber(pair.target)
		in.digest.addNumber(pair.query)
	}
	in.held = in.held.Select(places)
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
