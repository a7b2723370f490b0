package striped

// scoreAVX2 needs a target that is not empty, size bytes of profile for each of its
// codes, and twice that of zeroed cells. first is the price of a gap's first letter,
// and descent that of extending one from a lane's first row to its last.
//
//go:noescape
func scoreAVX2(cells, profile *byte, target []byte, size, first, extend, descent int) byte
