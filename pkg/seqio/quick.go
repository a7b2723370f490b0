package seqio

import "github.com/galign/galign/internal/input/span"

// readQuick reads a FASTA or FASTQ record of the commonest shape: plain ASCII, the
// letters on one line, LF line ends, and all inside both the chunk and the block.
// For any other, and while the census needs letters, it changes nothing and returns
// false. On short reads the general path takes half as many instructions again
// (BenchmarkReadBatch).
func (p *parser) readQuick(rec *Record, a *arena, f format) bool {
	src, dst := p.buf[p.pos:], a.block[a.end:]
	if len(src) == 0 || len(dst) == 0 || src[0] != f.marker() || !p.seen.enough() {
		return false
	}
	// Bytes are copied to the same offsets in dst, line ends and all.
	src = src[1:min(len(src), len(dst), p.headerLimit.size, p.letterLimit.size)]
	name := span.Copy(dst, src, span.Graphic)
	header := name
	if name < len(src) && src[name] == ' ' {
		header += span.Copy(dst[name:], src[name:], span.Printable)
	}
	if name == 0 || header >= len(src) || src[header] != '\n' || header > name && (src[name+1] == ' ' || src[header-1] == ' ') {
		return false
	}
	letters := header + 1
	n := span.Copy(dst[letters:], src[letters:], span.Letters)
	end := letters + n
	rest := src[end:]
	switch {
	case f == fasta && len(rest) > 1 && string(rest[:2]) == "\n>" && n > 1 && !mayBePlaceholder(src[letters+1]):
		p.line += 2
	case f == fastq && len(rest) > n+3 && string(rest[:3]) == "\n+\n" && rest[n+3] == '\n' &&
		span.Copy(dst[end+3:], rest[3:], span.Graphic) == n:
		end += 3 + n
		rec.Qual = dst[end-n : end : end]
		p.line += 4
	default:
		return false
	}
	rec.Name, rec.Seq = dst[:name:name], dst[letters:letters+n:letters+n]
	if header > name {
		rec.Description = dst[name+1 : header : header]
	}
	p.pos, p.count = p.pos+1+end+1, p.count+1
	a.end += end
	a.start, a.finished = a.end, a.finished+end
	return true
}
