package coordinator

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

func numbered(i int) []byte { return fmt.Appendf(nil, "work %d", i) }

func TestEachPieceOfWorkIsSolvedOnceHoweverOftenItIsSubmitted(t *testing.T) {
	onBothBrokers(t, func(r *rig) {
		const pieces = 200
		r.startWorker(3, echo)
		r.startWorker(1, echo)
		r.run(func(ctx context.Context, d *dispatcher) {
			var submitters sync.WaitGroup
			for range 4 {
				submitters.Go(func() {
					for i := range pieces {
						r.expectAnswer(ctx, d.Submit(numbered(i)), numbered(i))
					}
				})
			}
			submitters.Wait()
			if solved := d.tally.solved.Load(); solved != pieces {
				r.Errorf("%d tasks were solved", solved)
			}
		})
	})
}

func TestWorkAndBatchesOfAnySizeGetThrough(t *testing.T) {
	onBothBrokers(t, func(r *rig) {
		r.startWorker(2, echo)
		r.run(func(ctx context.Context, d *dispatcher) {
			piece, random := d.conn.PieceSize(), rand.NewChaCha8([32]byte{1})
			for _, size := range []int{0, piece - 100, piece, piece + 1, 5 << 20} {
				work := make([]byte, size)
				_, _ = random.Read(work)
				r.expectAnswer(ctx, d.Submit(work), work)
			}
		})
	})
}

func TestFailuresAreRetriedABoundedNumberOfTimes(t *testing.T) {
	onBothBrokers(t, func(r *rig) {
		var flaky, hopeless atomic.Int64
		r.startWorker(2, func(ctx context.Context, work []byte) ([]byte, error) {
			if string(work) == "hopeless" {
				hopeless.Add(1)
				panic("out of cheese \xff")
			}
			if flaky.Add(1) < maxAttempts {
				return nil, errors.New("not yet")
			}
			return echo(ctx, work)
		})
		r.run(func(ctx context.Context, d *dispatcher) {
			r.expectAnswer(ctx, d.Submit([]byte("flaky")), []byte("flaky"))
			for round := range int64(2) { // a failure is not checkpointed
				_, err := d.Submit([]byte("hopeless")).Wait(ctx)
				failure, ok := errors.AsType[*sweep.TaskError](err)
				if !ok || !strings.Contains(failure.Message, "out of cheese") || hopeless.Load() != (round+1)*maxAttempts {
					r.Errorf("after %d attempts: %v", hopeless.Load(), err)
				}
			}
		})
	})
}

func TestATaskThatLosesEveryWorkerCountsAsAFailedAttempt(t *testing.T) {
	onBothBrokers(t, func(r *rig) {
		r.run(func(ctx context.Context, d *dispatcher) {
			p := d.Submit(numbered(1))
			tasks, err := r.connect().Tasks(ctx, d.Name)
			check(r, err)
			for lost := 0; lost < 10; {
				if message, _ := tasks.Await(ctx); message != nil {
					check(r, message.Nak()) // as the end of the ack wait would
					lost++
				}
			}
			r.startWorker(1, echo)
			r.expectAnswer(ctx, p, numbered(1))
			if retried := d.tally.retried.Load(); retried != 1 {
				r.Errorf("%d attempts failed", retried)
			}
		})
	})
}

func TestHandingATaskBackIsNoFailure(t *testing.T) {
	onBothBrokers(t, func(r *rig) {
		// With this ack wait, only being handed back can move the task on.
		check(r, r.serve(Config{Name: "study", AckWait: time.Hour}, func(ctx context.Context, d *dispatcher) {
			p := d.Submit(numbered(1))
			for range 8 {
				taken := make(chan struct{})
				stop := r.startWorker(1, func(ctx context.Context, _ []byte) ([]byte, error) {
					close(taken)
					<-ctx.Done()
					return nil, ctx.Err()
				})
				<-taken
				stop()
			}
			r.startWorker(1, echo)
			r.expectAnswer(ctx, p, numbered(1))
			if retried := d.tally.retried.Load(); retried != 0 {
				r.Errorf("%d attempts failed", retried)
			}
		}))
	})
}

func TestWhateverTheBrokerLosesIsPutBack(t *testing.T) {
	const study = proto.Study("study")
	for name, lose := range map[string]func(context.Context, jetstream.JetStream, jetstream.Stream) error{
		"tasks": func(ctx context.Context, _ jetstream.JetStream, s jetstream.Stream) error { return s.Purge(ctx) },
		"consumer": func(ctx context.Context, _ jetstream.JetStream, s jetstream.Stream) error {
			return s.DeleteConsumer(ctx, proto.Consumer)
		},
		"stream": func(ctx context.Context, js jetstream.JetStream, _ jetstream.Stream) error {
			return js.DeleteStream(ctx, study.Stream())
		},
		"bucket": func(ctx context.Context, js jetstream.JetStream, _ jetstream.Stream) error {
			return js.DeleteObjectStore(ctx, study.Bucket())
		},
	} {
		t.Run(name, func(t *testing.T) {
			onBothBrokers(t, func(r *rig) {
				r.run(func(ctx context.Context, d *dispatcher) {
					small, large := numbered(1), bytes.Repeat([]byte("large"), d.conn.PieceSize())
					first, second := d.Submit(small), d.Submit(large)
					js, err := jetstream.New(r.connect().Conn)
					check(r, err)
					stream, err := js.Stream(ctx, study.Stream())
					for ; err == nil && stream.CachedInfo().State.Msgs < 2; stream, err = js.Stream(ctx, study.Stream()) {
						broker.Pause(ctx, time.Millisecond)
					}
					check(r, err)
					check(r, lose(ctx, js, stream))
					r.startWorker(1, echo)
					r.expectAnswer(ctx, first, small)
					r.expectAnswer(ctx, second, large)
				})
			})
		})
	}
}

func TestStudiesOnOneSlotTakeTurns(t *testing.T) {
	onBothBrokers(t, func(r *rig) {
		const backlog, few = 2000, 5
		busy, enough := make(chan struct{}), make(chan struct{})
		var solved atomic.Int64
		r.startWorker(1, func(ctx context.Context, work []byte) ([]byte, error) {
			if solved.Add(1) == 1 {
				close(busy)
			}
			broker.Pause(ctx, 10*time.Millisecond) // stands for a solve
			return echo(ctx, work)
		})
		var large sync.WaitGroup
		large.Go(func() {
			if err := r.serve(Config{Name: "large"}, func(_ context.Context, d *dispatcher) {
				for i := range backlog {
					d.Submit(numbered(i))
				}
				<-enough
			}); err != nil {
				r.Error(err)
			}
		})
		<-busy
		check(r, r.serve(Config{Name: "small"}, func(ctx context.Context, d *dispatcher) {
			for i := range few {
				r.expectAnswer(ctx, d.Submit(numbered(i)), numbered(i))
			}
		}))
		if n := solved.Load(); n >= backlog {
			r.Errorf("the small study waited for %d tasks", n)
		}
		close(enough)
		large.Wait()
		r.expectNothingLeft("either study")
	})
}

func TestCancelEndsTheRunAndTheSolves(t *testing.T) {
	onBothBrokers(t, func(r *rig) {
		taken, dropped := make(chan struct{}), make(chan struct{})
		r.startWorker(1, func(ctx context.Context, _ []byte) ([]byte, error) {
			close(taken)
			<-ctx.Done()
			close(dropped)
			return nil, ctx.Err()
		})
		var canceller sync.WaitGroup
		canceller.Go(func() {
			<-taken
			if _, err := r.connect().Cancel(r.Context(), "study"); err != nil {
				r.Error(err)
			}
		})
		err := r.serve(Config{Name: "study"}, func(ctx context.Context, d *dispatcher) { _, _ = d.Submit(numbered(1)).Wait(ctx) })
		if !errors.Is(err, ErrCancelled) {
			r.Errorf("the run ended with %v", err)
		}
		<-dropped
		canceller.Wait()
		r.expectNothingLeft("study")
	})
}

func TestARunWhoseNameIsTakenStopsAndLeavesTheOtherAlone(t *testing.T) {
	onBothBrokers(t, func(r *rig) {
		err := r.serve(Config{Name: "study"}, func(ctx context.Context, d *dispatcher) {
			spec := broker.QueueSpec{Study: d.Name, Run: "other", BundleName: "bundle"}
			for _, err := r.connect().CreateQueue(ctx, spec); err != nil; _, err = r.connect().CreateQueue(ctx, spec) {
				r.Log(err) // the first run's repair got in between
			}
			<-ctx.Done()
		})
		if owner, _ := r.connect().Owner(r.Context(), "study"); !errors.Is(err, broker.ErrTakenOver) || owner != "other" {
			r.Errorf("the run ended with %v, and the queue belongs to %q", err, owner)
		}
	})
}
