// Package unnamed keeps apart the nameless records of a run's files. Each reader
// counts its own from unnamed_1, so those of two files would share a name.
package unnamed

import (
	"fmt"

	"github.com/galign/galign/pkg/seqio"
)

// Files numbers the files that have nameless records, in the order that it meets
// them. The zero value is ready to use, by one goroutine at a time.
type Files struct{ numbers map[string]int }

// Name returns the name that a record of a file has in the run. The first file
// keeps unnamed_1; the second gets unnamed_1_2, and so on. Each change is told to
// notice once for its file.
func (f *Files) Name(file string, r *seqio.Record, notice func(string)) []byte {
	if !r.Unnamed {
		return r.Name
	}
	return f.number(file, r.Name, notice)
}

func (f *Files) number(file string, name []byte, notice func(string)) []byte {
	if f.numbers == nil {
		f.numbers = map[string]int{}
	}
	number, known := f.numbers[file]
	if !known {
		number = len(f.numbers) + 1
		f.numbers[file] = number
	}
	if number == 1 {
		return name
	}
	changed := fmt.Appendf(nil, "%s_%d", name, number)
	if !known && notice != nil {
		notice(fmt.Sprintf("%s: %s is called %s, since an earlier file has records without a name too", file, name, changed))
	}
	return changed
}
