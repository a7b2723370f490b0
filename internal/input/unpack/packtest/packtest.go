// Package packtest compresses and archives text for tests, with writers that are
// independent of the readers in package unpack.
package packtest

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"

	"github.com/biogo/hts/bgzf"
)

// Gzip returns text as one gzip member of the given level.
func Gzip(text string, level int) string {
	var b bytes.Buffer
	w, err := gzip.NewWriterLevel(&b, level)
	check(err)
	_, err = io.WriteString(w, text)
	check(err, w.Close())
	return b.String()
}

// BGZF returns text in blocks of at most size bytes, and the end-of-file block.
func BGZF(text string, size int) string {
	var b bytes.Buffer
	w, err := bgzf.NewWriterLevel(&b, gzip.BestSpeed, 1)
	check(err)
	for ; len(text) > 0; text = text[min(size, len(text)):] {
		_, err = io.WriteString(w, text[:min(size, len(text))])
		check(err, w.Flush())
	}
	check(w.Close())
	return b.String()
}

// Zip takes names and contents in turn.
func Zip(files ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for ; len(files) > 0; files = files[2:] {
		member, err := w.Create(files[0])
		check(err)
		_, err = io.WriteString(member, files[1])
		check(err)
	}
	check(w.Close())
	return b.String()
}

// check is for calls that cannot fail in memory.
func check(errs ...error) {
	if err := errors.Join(errs...); err != nil {
		panic(err)
	}
}
