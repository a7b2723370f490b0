package format

import (
	"bufio"
	"bytes"
	"fmt"

	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/internal/output/variant"
)

// stageVariants appends the number of variants, each variant, and the edges of the unknown spans.
func (e *Encoder) stageVariants(dst []byte, query *Sequence, r *Result) []byte {
	s := e.caller.Call(e.layout.run.Scheme, &r.Alignment, r.Target.Letters, e.aligned(query, r))
	dst = putInts(dst, len(s.Variants))
	for _, v := range s.Variants {
		dst = putBytes(putBytes(putInts(dst, v.Position), v.Ref), v.Alt)
	}
	for _, span := range s.Unknown {
		dst = putInts(dst, span.Start, span.End)
	}
	return dst
}

// readVariants overwrites s with a sample of a target that has length letters.
func readVariants(f *fields, length int, s *variant.Sample) error {
	s.Variants, s.Unknown = s.Variants[:0], s.Unknown[:0]
	for count := f.int(); count > 0; count-- {
		v := variant.Variant{Position: f.int(), Ref: f.bytes(), Alt: f.bytes()}
		if v.Position < 0 || v.Position > length-len(v.Ref) || len(v.Ref) == 0 || len(v.Alt) == 0 {
			return errDamaged
		}
		s.Variants = append(s.Variants, v)
	}
	for end := -1; len(f.rest) > 0; {
		span := variant.Span{Start: f.int(), End: f.int()}
		if span.Start <= end || span.End <= span.Start || span.End > length {
			return errDamaged
		}
		s.Unknown, end = append(s.Unknown, span), span.End
	}
	return f.err
}

func legalInContig(position int, b byte) bool {
	return legalInReference(position, b) && (position > 0 || b != '#')
}

// legalInSample excludes the comma, at which bcftools splits a list of samples.
func legalInSample(_ int, b byte) bool { return b != ',' }

func finishVCF(out *bufio.Writer, command string, s *samples, notice func(string)) error {
	var (
		names    store.Store
		sample   variant.Sample
		lost     unplaced
		unknowns int // substitutions by N
	)
	cohort := variant.NewCohort(s.lengths)
	err := s.each(func(name []byte, target int, f *fields) error {
		names.Add(name, nil, nil)
		if lost.add(name, target); target == noReference {
			cohort.AddUnplaced()
			return nil
		}
		if err := readVariants(f, s.lengths[target], &sample); err != nil {
			return err
		}
		for _, v := range sample.Variants {
			if len(v.Ref) == 1 && bytes.Equal(v.Alt, []byte{'N'}) {
				unknowns++
			}
		}
		cohort.Add(target, &sample)
		return nil
	})
	if err != nil {
		return err
	}
	lost.tell(notice, "all their genotypes are '.'")
	if unknowns > 0 && notice != nil {
		notice(fmt.Sprintf("%d letters that are N or ambiguous were called as variants: --missing takes them for missing data", unknowns))
	}
	contigs := rename(len(s.lengths), s.targets.Name, store.NewSet(len(s.lengths)), legalInContig, "a VCF's CHROM", notice)
	writeVCFHeader(out, command, contigs, s.lengths, rename(names.Len(), names.Name, store.NewSet(names.Len()), legalInSample, "VCF", notice))
	return cohort.WriteRecords(out, contigs.name)
}

// writeVCFHeader leaves errors to out, where the first one sticks.
func writeVCFHeader(out *bufio.Writer, command string, contigs *renaming, lengths []int, samples *renaming) {
	// No release is named, so that a later one can finish or merge the same job.
	_, _ = fmt.Fprintf(out, "##fileformat=VCFv4.2\n##source=%s\n", appendText(nil, []byte(command)))
	for i, length := range lengths {
		_, _ = fmt.Fprintf(out, "##contig=<ID=%s,length=%d>\n", contigs.name(i), length)
	}
	_, _ = out.WriteString(variant.Meta + "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO")
	if samples.count > 0 {
		_, _ = out.WriteString("\tFORMAT")
	}
	for i := range samples.count {
		_, _ = fmt.Fprintf(out, "\t%s", samples.name(i))
	}
	_ = out.WriteByte('\n')
}
