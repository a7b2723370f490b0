// Package pages asks the system to back large buffers with huge pages.
//
// The first touch of a small page is a fault, which in a virtual machine can take as long as aligning
// the page's letters. Such faults are a third of the time of a few pairs of a million letters.
package pages

import (
	"slices"
	"sync/atomic"
	"unsafe"
)

const (
	// Huge is the usual size of a huge page.
	Huge = 2 << 20
	// large is the size from which a buffer's faults take longer than a system call. Its neighbours fill up its huge pages.
	large = 32 << 10
)

var allowed atomic.Bool

// Allow turns the advice on. It reaches a buffer's neighbours in the heap too, so it is for a program to give, not a library.
func Allow() { allowed.Store(true) }

// Make is make, for a buffer that may be large.
func Make[T any](length, capacity int) []T {
	s := make([]T, length, capacity)
	if size := uintptr(capacity) * unsafe.Sizeof(s[0]); size >= large && allowed.Load() {
		// A page that has been touched stays small, so the next one is included for the buffers to come.
		start := uintptr(unsafe.Pointer(unsafe.SliceData(s)))
		advise(start&^(Huge-1), (start+size+2*Huge-1)&^(Huge-1))
	}
	return s
}

// Grow is slices.Grow, for a buffer that may be large. That would clear all of it, a small page at a time.
func Grow[S ~[]T, T any](s S, n int) S {
	if cap(s)-len(s) >= n || uintptr(n)*unsafe.Sizeof(s[0]) < large {
		return slices.Grow(s, n)
	}
	return append(Make[T](0, len(s)+max(n+n/8, len(s))), s...)
}

// Advise is for whole huge pages that were mapped outside the heap.
func Advise(mapped []byte) {
	if start := uintptr(unsafe.Pointer(unsafe.SliceData(mapped))); allowed.Load() {
		advise(start, start+uintptr(len(mapped)))
	}
}

// Release gives the memory of a large buffer back until it is touched again. Its contents are then unspecified.
func Release(buffer []byte) {
	if start := uintptr(unsafe.Pointer(unsafe.SliceData(buffer))); len(buffer) >= 4*Huge && allowed.Load() {
		release((start+Huge-1)&^(Huge-1), (start+uintptr(len(buffer)))&^(Huge-1))
	}
}
