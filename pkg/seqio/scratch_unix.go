//go:build unix

package seqio

import "syscall"

// mapScratch returns memory that unmapScratch gives straight back to the system.
func mapScratch(size int) ([]byte, error) {
	return syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
}

func unmapScratch(piece []byte) {
	_ = syscall.Munmap(piece[:cap(piece)]) // fails only for memory that was not mapped
}
