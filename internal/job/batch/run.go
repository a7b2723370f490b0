package batch

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"time"

	"github.com/galign/galign/internal/input/alphabet"
	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/output/sink"
	"github.com/galign/galign/pkg/pool"
	"github.com/galign/galign/pkg/score"
	"golang.org/x/sync/semaphore"
)

// Config is a job.
type Config struct {
	Input pairs.Spec
	// Plan is called once the first records are read, with their alphabet if Input.Judge is set.
	Plan func(alphabet.Verdict) (*Plan, error)
	// Output also gives the threads, the shard and whether to resume.
	Output sink.Options
	// Memory is for each thread; zero means the default. If targets are prepared, half of it goes to those.
	Memory int64
	// MemoryLimit is that of the whole process, or zero for none.
	MemoryLimit int64
	Color       bool
	// StrandChosen says that the user asked for the strand, and needs no advice on it.
	StrandChosen bool
	// CoverageChosen says the same of the coverage, even if that is zero.
	CoverageChosen bool
}

// identified reports whether another process may have to tell this job from others.
func (c Config) identified() bool { return c.Output.Resume || c.Output.Shard.Valid() }

// Run does a job, and tells meter how far it is. If ctx ends, the output is
// saved or removed at once, even while a read is stuck.
func Run(ctx context.Context, config Config, meter *progress.Meter) error {
	// Work that cannot be saved is not worth going on with.
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	config.Output.Failed = fail
	out, err := sink.Open(config.Output)
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, func() { _ = out.Close() })()
	err = fill(ctx, config, out, meter)
	switch {
	case errors.Is(err, pairs.ErrChanged), errors.Is(err, errBadNote):
		err = out.Refusal(err)
	case err != nil && ctx.Err() != nil:
		err = context.Cause(ctx)
	}
	return cmp.Or(err, out.Close())
}

func fill(ctx context.Context, config Config, out *sink.Sink, meter *progress.Meter) error {
	inputs, err := pairs.Open(config.Input, config.identified())
	if err != nil {
		return err
	}
	defer inputs.Close()
	p, err := newPipeline(config, inputs, meter)
	if err != nil {
		return err
	}
	if finished, err := p.start(ctx, config, out); err != nil || finished {
		return err
	}
	if err := p.flow(ctx, out).Run(ctx); err != nil {
		return err
	}
	p.screen.judgeQualities()
	return out.Finish(ctx, p.cutter.Position())
}

// pipeline is what the stages of a running job share.
type pipeline struct {
	*Plan
	threads int
	memory  int64

	inputs  *pairs.Inputs
	cutter  *pairs.Cutter
	shown   format.Run
	layout  *format.Layout
	meter   *progress.Meter
	cores   *semaphore.Weighted // a worker holds one while it has a job
	workers []*worker           // each is made for its first job
	floor   score.Value
	whole   bool // the format needs all of a query's results at once
	// ranked is how many results of a query the sink keeps if it makes the final choice or order, and otherwise zero.
	ranked int
	split  *splitQuery // the reader's latest

	bundler  bundler
	prepared prepared
	tabled   tabled
	identity identityFloor

	notices    notices
	screen     *screen // the reader's
	spareNotes noteBuffers
}

func newPipeline(config Config, inputs *pairs.Inputs, meter *progress.Meter) (*pipeline, error) {
	plan, err := config.Plan(inputs.Verdict)
	if err != nil {
		return nil, err
	}
	threads := max(config.Output.Threads, 1)
	p := &pipeline{
		Plan: plan, threads: threads, memory: config.Memory, inputs: inputs, meter: meter,
		cores: semaphore.NewWeighted(int64(threads)), workers: make([]*worker, threads),
		floor: noFloor, notices: notices{tell: config.Output.Notice},
	}
	p.screen = newScreen(plan, config, inputs.Verdict, &p.notices)
	if err := inputs.Inspect(p.screen.record, p.screen.query, p.screen.skim); err != nil {
		return nil, err
	}
	if err := p.layOut(config); err != nil {
		return nil, err
	}
	if plan.Filter.MinScore != nil {
		p.floor = *plan.Filter.MinScore
	}
	p.identity, p.bundler.start = plan.identityFloor(), time.Now()
	p.bundler.learn(1000, 1000*firstPace)
	p.planSearches(config)
	return p, nil
}

// layOut fits the format to the run, and decides who chooses among a query's results.
func (p *pipeline) layOut(config Config) (err error) {
	p.shown = p.run()
	run, sam := &p.shown, p.Format == format.SAM || p.Format == format.BAM
	run.Color, run.Targets, run.TargetLetters, run.Notice = config.Color, p.inputs.Targets(), p.inputs.TargetLetters, config.Output.Notice
	if sam && run.ReadGroup == "" {
		if run.ReadGroups, err = p.inputs.ReadGroups(); err != nil {
			return err
		}
	}
	if p.layout, err = format.New(p.Format, *run); err != nil {
		return err
	}
	if sam && !run.Quality.Given {
		run.Notice("every mapping quality is 255, for unknown, which variant callers distrust; --mapq auto computes them")
	}
	if p.whole = p.layout.WholeQueries(); !p.whole && run.Pairs != format.Streamed {
		if p.ranked = p.Filter.Best; p.ranked == 0 && p.Rank {
			p.ranked = math.MaxInt32
		}
	}
	return nil
}

// start begins or takes up the output, and reports whether it is already whole.
func (p *pipeline) start(ctx context.Context, config Config, out *sink.Sink) (finished bool, err error) {
	job := sink.Job{Format: p.Format, Staged: p.layout.Staged(), Best: p.ranked, Ranked: p.Rank && p.ranked > 0}
	if config.identified() {
		job.Settings, job.Lacking = p.settings(), p.lacking()
	}
	from, finished, err := out.Start(ctx, job, p.layout.WriteHeader)
	if err != nil {
		return false, err
	}
	share := pairs.Share{Shard: config.Output.Shard, WholeQueries: p.whole}
	p.meter.Survey(func(ctx context.Context) (int64, bool) { return p.inputs.Total(ctx, share) })
	share.From, share.Skipped = from, p.meter.Skip
	p.cutter = p.inputs.Cut(share)
	if finished {
		err = p.confirm(ctx, from, config.Output)
	}
	return finished, err
}

// confirm checks that the inputs of a finished job hold nothing new.
func (p *pipeline) confirm(ctx context.Context, end pairs.Position, output sink.Options) error {
	switch err := p.cutter.Next(ctx, &pairs.Block{}); {
	case err != nil && err != io.EOF: //nolint:errorlint // a wrapped EOF is a failure
		return err
	case p.cutter.Position() != end:
		return pairs.ErrChanged
	}
	output.Notice(output.Path + " is already finished")
	return nil
}

func (p *pipeline) flow(ctx context.Context, out *sink.Sink) pool.Pipeline[bundle] {
	return pool.Pipeline[bundle]{
		Workers: p.threads,
		Read:    func(b *bundle) error { return p.readBundle(ctx, out, b) },
		Work:    p.work,
		Write:   func(b *bundle) error { return p.writeBundle(out, b) },
	}
}

func (p *pipeline) read(ctx context.Context, out *sink.Sink, j *job) error {
	if err := p.cutter.Next(ctx, &j.Block); err != nil {
		return err
	}
	p.screen.strands(j.Rows)
	p.screen.circles(p.inputs, j.Rows)
	j.split, j.page = nil, out.Page(j.End)
	if !j.Continues && !j.Unfinished || !p.whole && p.ranked == 0 {
		return nil
	}
	// A shard or a resumed run may start in the middle of a query.
	if query := j.Rows[0].Query.Index; !j.Continues || p.split == nil || p.split.index != query {
		p.split = &splitQuery{index: query, ranked: p.Rank}
		p.split.best.reset(p.Filter.Best)
	}
	if j.split = p.split; p.whole {
		j.place = j.split.enrol(!j.Unfinished)
	}
	return nil
}

func (p *pipeline) work(ctx context.Context, id int, b *bundle) (err error) {
	if err := p.cores.Acquire(ctx, 1); err != nil {
		return err
	}
	defer p.cores.Release(1)
	if p.workers[id] == nil {
		if p.workers[id], err = p.newWorker(); err != nil {
			return err
		}
	}
	return p.workers[id].doBundle(ctx, b)
}

func (p *pipeline) write(out *sink.Sink, j *job) error {
	switch {
	case j.split == nil || !p.whole:
	case j.Unfinished:
		return nil
	case j.split.size <= mostHeld:
		j.pieces[0].Data = j.split.data
	default:
		return out.WriteFrom(func(take func(sink.Piece) error) error {
			return p.encodeSplit(p.layout.NewEncoder(), j.split, &j.Rows[0], func(data []byte) error {
				return take(sink.Piece{Block: j.End.Blocks, Data: data})
			})
		}, j.End)
	}
	return out.Write(j.pieces, j.End)
}
