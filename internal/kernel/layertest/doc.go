// Package layertest runs each operation of the vector layer against its meaning in Go. Nothing imports it.
package layertest

//go:generate go run -C ../gen ./layertest ../layertest/apply
