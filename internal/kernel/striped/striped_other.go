//go:build !amd64

package striped

var scoreAVX2 func(cells, profile *byte, target []byte, size, first, extend, descent int) byte
