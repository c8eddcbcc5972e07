package analysis

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// The clock is synctest's, so the times are exact and take none.
func TestASlowTaskHoldsUpOnlyItself(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const tasks, slots, quick, slow = 2000, 4, time.Millisecond, 8 * time.Second
		busy, started := make(chan struct{}, slots), time.Now()
		var used []int64
		finished, mostUnfinished := 0, 0
		window := Window[Span, int64]{LookAhead: func() int { return 2 * slots }, Finished: func(Span) { finished++ }}
		window.Submit = func(s Span) Task[int64] {
			mostUnfinished = max(mostUnfinished, int(s.First)+1-finished)
			done := make(chan struct{})
			go func() {
				busy <- struct{}{}
				if time.Sleep(quick); s.First%500 == 250 {
					time.Sleep(slow)
				}
				<-busy
				close(done)
			}()
			return Task[int64]{Done: done, Wait: func(context.Context) (int64, error) { <-done; return s.First, nil }}
		}
		window.Use = func(_ Span, outcome int64) error {
			used = append(used, outcome)
			return nil
		}
		if err := window.Run(t.Context(), EvenSpans(tasks, 1)); err != nil {
			t.Fatal(err)
		}
		if len(used) != tasks || finished != tasks || !slices.IsSorted(used) || mostUnfinished > 2*slots+1 {
			t.Errorf("%d were used and %d finished, with up to %d unfinished", len(used), finished, mostUnfinished)
		}
		if took := time.Since(started); took > slow+tasks*quick {
			t.Errorf("it took %v", took)
		}
	})
}
