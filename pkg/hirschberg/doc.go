// Package hirschberg finds optimal pairwise alignments in linear memory: global,
// with free ends or local, under any [score.Scheme], edit distance and LCS included.
//
// The result is always an optimum, and of several always the same one, whatever
// the processor, the threads or the memory budget. Time is at most proportional to
// the product of the lengths, and for similar sequences far less. The aligner picks
// its own method for each pair.
//
// An [Aligner] takes one pair at a time. For a query against many targets, or against a
// genome, [Aligner.Prepare] and [Aligner.Search] give the same results faster.
//
// # The one answer
//
// Where an end is free, the alignment ends at the smallest target position that
// has the best score, and then at the smallest query position. Walking back from
// there, each column is the first of these that still leads to an optimum: stop
// (at a free start), a match or mismatch, a deletion, an insertion. Gaps in
// repeats therefore go left.
//
// On a circular target, the answer is that of the first rotation with the best score.
// So it is the linear one unless another rotation does strictly better.
package hirschberg
