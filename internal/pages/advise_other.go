//go:build !linux

package pages

func advise(_, _ uintptr) {}

func release(_, _ uintptr) {}
