package unpack

import (
	"errors"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"
)

// locatedError is an error with the name of the innermost file that it concerns.
type locatedError struct {
	name  string
	cause error
}

func (e *locatedError) Error() string { return e.name + ": " + e.cause.Error() }
func (e *locatedError) Unwrap() error { return e.cause }

func locate(m Member, err error) error {
	if located := (*locatedError)(nil); err == nil || errors.As(err, &located) {
		return err
	}
	return &locatedError{m.Name, err}
}

// layerError is a failure of one layer. The layers inside it pass it on
// unchanged, so that a failing disk is not reported as a damaged archive.
type layerError struct {
	kind  layer // plain for the source itself
	cause error
}

func (e *layerError) Error() string {
	switch {
	case e.kind == plain:
		return e.cause.Error()
	case errors.Is(e.cause, io.ErrUnexpectedEOF):
		return "the " + string(e.kind) + " data is truncated: " + e.cause.Error()
	}
	for _, lacked := range &lackedFeatures {
		if strings.Contains(e.cause.Error(), lacked.words) {
			return "the " + string(e.kind) + " data was made with " + lacked.feature + ", which is not supported: unpack it first"
		}
	}
	return "the " + string(e.kind) + " data is damaged: " + e.cause.Error()
}

func (e *layerError) Unwrap() error { return e.cause }

func damaged(kind layer, err error) error {
	if known := (*layerError)(nil); errors.As(err, &known) {
		return known
	}
	return &layerError{kind, notAtEnd(err)}
}

// notAtEnd keeps callers from taking an EOF inside a layer for its end.
func notAtEnd(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// lackedFeatures are the decoders' words for valid data that they cannot read. Only
// zstd's is a value that could be compared.
var lackedFeatures = [...]struct{ words, feature string }{
	{"unsupported filter count", "a filter such as --x86 or --delta"},
	{"deprecated randomized files", "randomised blocks"},
	{zstd.ErrUnknownDictionary.Error(), "a dictionary"},
}

// explainer reads one layer, and says which if it fails. Its first error sticks.
type explainer struct {
	kind layer
	r    io.Reader
	err  error
}

func explain(kind layer, r io.Reader) *explainer { return &explainer{kind: kind, r: r} }

func (e *explainer) Read(p []byte) (n int, _ error) {
	if e.err == nil {
		if n, e.err = e.r.Read(p); e.err != nil && e.err != io.EOF { //nolint:errorlint // only a bare EOF is a clean end
			e.err = damaged(e.kind, e.err)
		}
	}
	return n, e.err
}
