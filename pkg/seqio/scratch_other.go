//go:build !unix

package seqio

func mapScratch(size int) ([]byte, error) { return make([]byte, size), nil }

func unmapScratch([]byte) {}
