package format

import (
	"fmt"
	"strconv"
)

// rename returns names that are legal and distinct, for a format that needs both.
// The first bearer of a legal name always keeps it; others get '_' for each illegal
// byte, and _2, _3 and so on if that is taken. Changes are told to notice once.
func rename(names []string, legal func(position int, b byte) bool, format string, notice func(string)) []string {
	renamed := make([]string, len(names))
	bearers := make(map[string]int, len(names))
	var changed []int
	for i, name := range names {
		if renamed[i] = legalize(name, legal); renamed[i] == name && bearers[name] == 0 {
			bearers[name] = 1
		} else {
			changed = append(changed, i)
		}
	}
	for _, i := range changed {
		stem := renamed[i]
		for bearers[renamed[i]] > 0 {
			bearers[stem]++
			renamed[i] = stem + "_" + strconv.Itoa(bearers[stem])
		}
		bearers[renamed[i]] = 1
	}
	if len(changed) > 0 && notice != nil {
		first := changed[0]
		notice(fmt.Sprintf("changed %d of %d names that repeat or that %s does not allow; the first, %s, is now %s",
			len(changed), len(names), format, AppendName(nil, []byte(names[first])), renamed[first]))
	}
	return renamed
}

func legalize(name string, legal func(position int, b byte) bool) string {
	if name == "" {
		return "unnamed"
	}
	var mended []byte
	for i := range len(name) {
		if b := name[i]; b == ' ' || !isPrintable(b) || !legal(i, b) {
			if mended == nil {
				mended = []byte(name)
			}
			mended[i] = '_'
		}
	}
	if mended == nil {
		return name
	}
	return string(mended)
}
