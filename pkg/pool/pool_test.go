package pool_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/galign/galign/pkg/pool"
)

// counting returns a pipeline over the jobs 0 to n-1 that does nothing with them.
func counting(workers, n int) pool.Pipeline[int] {
	next := 0
	return pool.Pipeline[int]{
		Workers: workers,
		Read: func(job *int) error {
			if next == n {
				return io.EOF
			}
			*job = next
			next++
			return nil
		},
		Work:  func(context.Context, int, *int) error { return nil },
		Write: func(*int) error { return nil },
	}
}

func withWorkers(t *testing.T, test func(t *testing.T, workers int)) {
	for _, workers := range []int{0, 1, 2, 16} {
		t.Run(fmt.Sprint(workers), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) { test(t, workers) })
		})
	}
}

func TestOrderIsKeptAndWorkersAreExclusive(t *testing.T) {
	withWorkers(t, func(t *testing.T, workers int) {
		busy, written := make([]atomic.Bool, max(workers, 1)), 0
		p := counting(workers, 500)
		p.Work = func(_ context.Context, worker int, job *int) error {
			if busy[worker].Swap(true) {
				t.Errorf("worker %d has two jobs", worker)
			}
			time.Sleep(time.Duration(*job*7919%13) * time.Second)
			busy[worker].Store(false)
			*job *= 2
			return nil
		}
		p.Write = func(job *int) error {
			if *job != 2*written {
				t.Errorf("result %d is %d", written, *job)
			}
			written++
			return nil
		}
		if err := p.Run(t.Context()); err != nil || written != 500 {
			t.Errorf("wrote %d jobs, error %v", written, err)
		}
	})
}

func TestSlowJobHoldsBackTheReader(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var started atomic.Int64
		p := counting(3, 1000)
		p.Work = func(_ context.Context, _ int, job *int) error {
			started.Add(1)
			if *job == 0 {
				synctest.Wait()
				if got := started.Load(); got != 12 {
					t.Errorf("%d jobs are held, want 12", got)
				}
			}
			return nil
		}
		if err := p.Run(t.Context()); err != nil {
			t.Error(err)
		}
	})
}

func TestFirstErrorStopsEverything(t *testing.T) {
	failure := fmt.Errorf("cut short: %w", io.EOF)
	failAt50 := func(job *int) error {
		if *job == 50 {
			return failure
		}
		return nil
	}
	withWorkers(t, func(t *testing.T, workers int) {
		reading, working, writing := counting(workers, -1), counting(workers, -1), counting(workers, -1)
		read := reading.Read
		reading.Read = func(job *int) error { return errors.Join(read(job), failAt50(job)) }
		working.Work = func(ctx context.Context, _ int, job *int) error {
			if *job > 50 {
				<-ctx.Done()
				return ctx.Err()
			}
			return failAt50(job)
		}
		writing.Write = failAt50
		for stage, p := range []pool.Pipeline[int]{reading, working, writing} {
			if err := p.Run(t.Context()); !errors.Is(err, failure) {
				t.Errorf("stage %d: got %v", stage, err)
			}
		}
	})
}

func TestCancellingReturnsTheCause(t *testing.T) {
	withWorkers(t, func(t *testing.T, workers int) {
		cause := errors.New("pre-empted")
		ctx, cancel := context.WithTimeoutCause(t.Context(), time.Minute, cause)
		defer cancel()
		p := counting(workers, -1)
		p.Work = func(ctx context.Context, _ int, _ *int) error {
			<-ctx.Done()
			return ctx.Err()
		}
		p.Write = func(*int) error { return errors.New("an unfinished job was written") }
		if err := p.Run(ctx); !errors.Is(err, cause) {
			t.Errorf("got %v", err)
		}
	})
}

func BenchmarkJob(b *testing.B) {
	for _, workers := range []int{1, 2, 64} {
		b.Run(fmt.Sprint(workers), func(b *testing.B) {
			b.ReportAllocs()
			if err := counting(workers, b.N).Run(b.Context()); err != nil {
				b.Fatal(err)
			}
		})
	}
}
