package batch

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/galign/galign/internal/job/shard"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
	"pgregory.net/rapid"
)

// qualityOf aligns a query in full to everything but its primary placement.
func (j *trial) qualityOf(t fataler, primary hit) int {
	scheme, err := score.New(score.Default(score.DNA))
	check(t, err)
	aligner, err := hirschberg.New(scheme, j.mode)
	check(t, err)
	quality, plus := 60, []byte(j.queries[primary.query])
	meet := func(target string, query []byte) {
		a, err := aligner.Align(t.Context(), []byte(target), query)
		check(t, err)
		lead := int((primary.Score - a.Score) / score.Point)
		quality = min(quality, max(20*lead+5, 0)/6) // a substitution loses 6
	}
	for _, pair := range j.pairs {
		for sign, query := range map[string][]byte{"+": plus, "-": strand.AppendReverseComplement(nil, plus)} {
			switch target := j.targets[pair[0]]; {
			case pair[1] != primary.query || j.Strand != Both && sign != primary.strand:
			case pair[0] != primary.target || sign != primary.strand:
				meet(target, query)
			case j.mode.Free == hirschberg.Infix:
				for _, beside := range slices.DeleteFunc([]string{target[:primary.TargetStart], target[primary.TargetEnd:]}, func(s string) bool { return s == "" }) {
					meet(beside, query)
				}
			}
		}
	}
	return quality
}

func TestMappingQualityCountsEveryRival(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		j := drawTrial(t, folder)
		j.mode = hirschberg.Options{Free: rapid.SampledFrom([]hirschberg.Ends{hirschberg.Global, hirschberg.Infix}).Draw(t, "ends")}
		j.Format = rapid.SampledFrom([]format.Format{format.PAF, format.SAM}).Draw(t, "format")
		j.Show = format.Options{Quality: format.Quality{Given: true, Auto: true}, CS: true}
		primaries := map[int]hit{}
		for _, h := range j.expected(t) {
			if best, seen := primaries[h.query]; h.placed() && (!seen || h.Score > best.Score) {
				primaries[h.query] = h
			}
		}
		var got, want []string
		for query := range j.queries {
			if h, placed := primaries[query]; placed {
				want = append(want, fmt.Sprint(query, h.target, j.qualityOf(t, h)))
			}
		}
		path, _ := j.run(t, j.input(t), "out", 3, shard.Shard{})
		for line := range strings.Lines(string(contents(t, path))) {
			if line[0] == '@' {
				continue
			}
			f := strings.Split(line, "\t")
			target, quality, primary := f[2], f[4], f[1] == "0" || f[1] == "16"
			if j.Format == format.PAF {
				target, quality, primary = f[5], f[11], slices.Contains(f, "tp:A:P")
			}
			if primary || quality != "0" {
				got = append(got, f[0]+" "+target+" "+quality)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got\n%q, want\n%q", got, want)
		}
	})
}
