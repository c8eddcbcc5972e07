package coordinator

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
	"github.com/ecosweep/ecosweep/worker"
)

func until(ctx context.Context, holds func() bool) {
	for !holds() && ctx.Err() == nil {
		broker.Pause(ctx, time.Millisecond)
	}
}

func awaitWorkers(ctx context.Context, d *dispatcher, want int64) {
	until(ctx, func() bool { workers, _ := d.roster.count(); return workers == want })
}

func submitAll(d *dispatcher, count int) (all []sweep.Pending) {
	for i := range count {
		all = append(all, d.Submit(numbered(i)))
	}
	return all
}

func TestSickWorkersCostNoTaskThoughTheyAreTheMajority(t *testing.T) {
	t.Parallel()
	r, failures := embeddedRig(t), new(atomic.Int64)
	const sick = maxAttempts + 1
	for range sick {
		r.startWorker(2, func(context.Context, []byte) ([]byte, error) {
			failures.Add(1)
			return nil, errors.New("sick")
		})
	}
	r.startWorker(1, func(ctx context.Context, work []byte) ([]byte, error) {
		until(ctx, func() bool { return failures.Load() >= 40 })
		return echo(ctx, work)
	})
	r.run(func(ctx context.Context, d *dispatcher) {
		awaitWorkers(ctx, d, sick+1)
		for i, p := range submitAll(d, 20) {
			r.expectAnswer(ctx, p, numbered(i))
		}
		if workers, _ := d.roster.count(); workers > sick {
			t.Error("no worker was dismissed")
		}
	})
}

func TestTasksThatCrashEverywhereKeepTheirBestBatchAndCostNoWorker(t *testing.T) {
	t.Parallel()
	r := embeddedRig(t)
	r.startWorker(1, func(_ context.Context, work []byte) ([]byte, error) {
		return answer(work), &worker.CrashError{Cause: "one point", Points: 1}
	})
	r.startWorker(1, func(context.Context, []byte) ([]byte, error) {
		return []byte("spoilt"), &worker.CrashError{Cause: "many points", Points: 30}
	})
	r.run(func(ctx context.Context, d *dispatcher) {
		awaitWorkers(ctx, d, 2)
		for i, p := range submitAll(d, 2*strikesToDismiss) {
			r.expectAnswer(ctx, p, numbered(i))
		}
		if workers, _ := d.roster.count(); workers != 2 {
			t.Errorf("%d workers are left", workers)
		}
	})
}

func TestARetryComesBackWhenTheOtherWorkerLeaves(t *testing.T) {
	t.Parallel()
	r, taken := embeddedRig(t), make(chan struct{})
	leave := r.startWorker(1, func(ctx context.Context, _ []byte) ([]byte, error) {
		close(taken)
		<-ctx.Done()
		return nil, ctx.Err()
	})
	r.run(func(ctx context.Context, d *dispatcher) {
		first := d.Submit(numbered(0))
		<-taken
		var failed atomic.Bool
		r.startWorker(1, func(ctx context.Context, work []byte) ([]byte, error) {
			if !failed.Swap(true) {
				return nil, errors.New("once")
			}
			return echo(ctx, work)
		})
		second := d.Submit(numbered(1))
		until(ctx, func() bool { return d.tally.retried.Load() > 0 })
		leave()
		r.expectAnswer(ctx, first, numbered(0))
		r.expectAnswer(ctx, second, numbered(1))
	})
}

func TestARetryPrefersAnotherMachine(t *testing.T) {
	r := roster{log: quiet}
	for _, id := range []string{"a1", "a2", "b1"} {
		r.note(&proto.Presence{Worker: id, Host: id[:1], Slots: 1})
	}
	for tried, want := range map[string]string{"a1": "a1 a2", "a1 b1": "a1 b1", "a1 a2 b1": ""} {
		if avoid := r.others(strings.Fields(tried)).avoid; !slices.Equal(avoid, strings.Fields(want)) {
			t.Errorf("after %s it avoids %v", tried, avoid)
		}
	}
}
