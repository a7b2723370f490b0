package pages

import "syscall"

// advise may fail, as on a kernel without huge pages, and then changes nothing.
func advise(from, to uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
}

func release(from, to uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_DONTNEED)
}
