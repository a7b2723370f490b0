package engine

import (
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestResultsAreTakenUpInOrder(t *testing.T) {
	var ordered Ordered[int]
	for _, chunks := range []int{1, 2, 100} {
		for helpers := range 4 {
			var got []int
			err := ordered.Deal(new(Setup), helpers, chunks, func(_, chunk int, into *int) error {
				for range chunk % 5 {
					runtime.Gosched()
				}
				*into = chunk
				return nil
			}, func(chunk int, result *int) {
				runtime.Gosched()
				got = append(got, chunk, *result)
			})
			var want []int
			for chunk := range chunks {
				want = append(want, chunk, chunk)
			}
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("%d chunks, %d helpers: %v, error %v", chunks, helpers, got, err)
			}
		}
	}
}

func TestNothingIsTakenUpAfterAnError(t *testing.T) {
	var ordered Ordered[int]
	failure, taken := errors.New("failure"), 0
	err := ordered.Deal(new(Setup), 2, 100, func(_, chunk int, _ *int) error {
		if chunk == 7 {
			return failure
		}
		return nil
	}, func(int, *int) { taken++ })
	if !errors.Is(err, failure) || taken != 7 {
		t.Errorf("%d chunks were taken up, error %v", taken, err)
	}
}

func TestTheLastChunkGetsTheIdleCores(t *testing.T) {
	var lent atomic.Bool
	err := new(Setup).DealLong(2, 5, func(_, chunk int, own Setup) error {
		for chunk == 4 && !lent.Load() {
			runtime.Gosched()
			lent.Store(own.Cores.TryAcquire(2))
		}
		if chunk == 4 && own.Cores.TryAcquire(1) {
			return errors.New("its own core was lent too")
		}
		return nil
	})
	if err != nil || !lent.Load() {
		t.Errorf("lent %v, error %v", lent.Load(), err)
	}
}

func TestSharesCoverTheirRangeOnce(t *testing.T) {
	var shares Shares
	for _, length := range []int{0, 1, 5, 1000} {
		for parts := 1; parts <= 5; parts++ {
			visits := make([]int, length)
			shares.Divide(length, parts)
			err := new(Setup).Together(parts-1, func(part int) error {
				at, step := shares.Start(part)
				for steps := shares.Claim(part, 3); steps > 0; steps = shares.Claim(part, 3) {
					for range steps {
						visits[at]++
						at += step
					}
					runtime.Gosched()
				}
				return nil
			})
			if err != nil || !slices.Equal(visits, slices.Repeat([]int{1}, length)) {
				t.Errorf("%d parts: visits %v, error %v", parts, visits, err)
			}
		}
	}
}
