package batch

import (
	"fmt"
	"sync/atomic"
)

// A topic is something of which a run gives notice at most once.
type topic uint8

const (
	otherStrand topic = iota
	oldQualities
	notASCII
	lackingLetter
	circularTarget
	shortOverlap
	topicCount
)

// notices gives each topic one line. Any goroutine may use it.
type notices struct {
	tell   func(message string)
	closed [topicCount]atomic.Bool
}

// open reports whether it is still worth looking for a topic's cause.
func (n *notices) open(t topic) bool { return !n.closed[t].Load() }

// drop closes a topic in silence.
func (n *notices) drop(t topic) { n.closed[t].Store(true) }

// give closes a topic with a message, unless it is closed.
func (n *notices) give(t topic, format string, args ...any) {
	if !n.closed[t].Swap(true) {
		n.tell(fmt.Sprintf(format, args...))
	}
}
