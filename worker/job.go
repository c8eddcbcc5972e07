package worker

import (
	"context"
	"crypto/sha256"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
)

// slotPatience is how long a task may wait for a slot that another study took while it was on its way.
const slotPatience = 200 * time.Millisecond

// job is one run of one study, as a worker serves it.
type job struct {
	worker  *worker
	study   proto.Study
	run     string
	ackWait time.Duration
	log     hclog.Logger
	end     context.CancelCauseFunc
	heard   moment
	solved  atomic.Int64
	// activities has a key for each task that is being solved.
	activities sync.Map
	// workers is how many serve the study, by the coordinator's last count.
	workers atomic.Int64
	// restEnds is when the job takes tasks again, after one failed here or was passed on.
	restEnds moment
	// pulled is closed when the job has stopped asking for tasks.
	pulled chan struct{}

	// One of these is set by the job's own goroutine, before any task is taken.
	solve   Solve
	refusal error

	// These belong to the goroutine of Run.
	declined   string
	quietBeats int
}

func (w *worker) startJob(ctx context.Context, news *proto.Announcement) *job {
	j := &job{
		worker: w, study: proto.Study(news.GetStudy()), run: news.GetRun(),
		ackWait: time.Duration(news.GetAckWaitNanos()),
		log:     w.Log.With("study", news.GetStudy()), pulled: make(chan struct{}),
	}
	j.heard.mark()
	ctx, j.end = context.WithCancelCause(ctx)
	if j.refusal = mismatch(w.Build, news.GetBuild()); j.refusal == nil {
		j.sendPresence(w.Slots)
	}
	w.running.Go(func() {
		defer close(j.pulled)
		if j.refusal == nil {
			j.solve, j.refusal = j.open(ctx, news.GetBundle())
		}
		if j.refusal == nil {
			j.log.Info("serving the study")
			j.pull(ctx)
		} else if ctx.Err() == nil {
			select {
			case w.declined <- j:
			case <-ctx.Done():
			}
		}
	})
	return j
}

// open counts as activity, since building a model can take longer than a worker may idle.
func (j *job) open(ctx context.Context, bundle string) (Solve, error) {
	w := j.worker
	w.opening.Add(1)
	defer func() {
		w.lastActive.mark()
		w.opening.Add(-1)
	}()
	return unlessEnded(ctx, func() (Solve, error) {
		if w.OpenWith == nil {
			return w.Open(ctx, func() ([]byte, error) { return j.fetchBundle(ctx, bundle) })
		}
		data, err := j.fetchBundle(ctx, bundle)
		if err != nil {
			return nil, err
		}
		return w.OpenWith(ctx, data, j.fetchFile)
	})
}

// mismatch says why two builds might not give the same bytes.
func mismatch(ours, theirs *proto.Build) error {
	switch {
	case ours.GetProtocol() != theirs.GetProtocol():
		return fmt.Errorf("incompatible version: the coordinator (ecosweep %s) speaks protocol %d, and this worker (ecosweep %s) protocol %d",
			theirs.GetTool(), theirs.GetProtocol(), ours.GetTool(), ours.GetProtocol())
	case ours.GetTool() != theirs.GetTool() || ours.GetSolver() != theirs.GetSolver():
		return fmt.Errorf("incompatible version: the coordinator is ecosweep %s with HiGHS %s, and this worker ecosweep %s with HiGHS %s",
			theirs.GetTool(), theirs.GetSolver(), ours.GetTool(), ours.GetSolver())
	case ours.GetArchitecture() != theirs.GetArchitecture():
		return fmt.Errorf("incompatible CPU: the coordinator is built for %s and this worker for %s, which round differently",
			theirs.GetArchitecture(), ours.GetArchitecture())
	}
	return nil
}

func (j *job) sendPresence(slots int) {
	w := j.worker
	w.conn.Send(j.study.PresenceSubject(), &proto.Presence{
		Worker: w.id, Host: w.host, Slots: int64(slots), Local: w.Local,
		Declined: j.declined, Withdrawn: w.withdrawn, Longest: j.longest(),
	})
}

// live reports whether the coordinator is there to take results.
func (j *job) live() bool { return j.heard.since() < proto.Silence }

func (j *job) fetchBundle(ctx context.Context, name string) ([]byte, error) {
	for attempt := 1; ; attempt++ {
		bundle, err := j.fetch(ctx, name)
		if err == nil {
			return bundle, nil
		}
		const attemptsBeforeWarning = 20
		if attempt == attemptsBeforeWarning {
			j.log.Warn("cannot fetch the study; trying again", "error", err)
		}
		if !broker.Pause(ctx, broker.RetryDelay) {
			return nil, context.Cause(ctx)
		}
	}
}

// fetch returns the object whose name is its SHA-256.
func (j *job) fetch(ctx context.Context, name string) ([]byte, error) {
	data, err := j.worker.conn.Fetch(ctx, j.study, name)
	if err != nil {
		return nil, err
	}
	if fmt.Sprintf("%x", sha256.Sum256(data)) != name {
		return nil, fmt.Errorf("the object %s does not have the hash that names it", name)
	}
	return data, nil
}

// pull starts a task whenever there is one and a slot for it, until ctx ends.
func (j *job) pull(ctx context.Context) {
	var queue *broker.Tasks
	for ctx.Err() == nil {
		var message jetstream.Msg
		var err error
		switch {
		case !j.live():
			broker.Pause(ctx, broker.RetryDelay)
		case j.restEnds.since() < 0:
			broker.Pause(ctx, -j.restEnds.since())
		case queue == nil:
			queue, err = j.worker.conn.Tasks(ctx, j.study)
		default:
			message, err = j.next(ctx, queue)
		}
		if message != nil {
			j.worker.running.Go(func() { j.handle(ctx, message) })
		} else if err != nil && ctx.Err() == nil {
			j.log.Debug("cannot take a task", "error", err)
			broker.Pause(ctx, broker.RetryDelay)
		}
	}
}

// next returns a task and takes a slot for it, or returns nil. It holds no slot while it waits on
// an empty queue, since another study may have a use for it.
func (j *job) next(ctx context.Context, queue *broker.Tasks) (jetstream.Msg, error) {
	busy := j.worker.busy
	select {
	case busy <- struct{}{}:
	case <-ctx.Done():
		return nil, nil
	}
	if j.restEnds.since() < 0 {
		<-busy
		return nil, nil
	}
	message, err := queue.Poll()
	if message != nil {
		return message, nil
	}
	<-busy
	if err != nil {
		return nil, err
	}
	message, err = queue.Await(ctx)
	if message == nil {
		return nil, err
	}
	select {
	case busy <- struct{}{}:
		return message, nil
	case <-time.After(slotPatience):
		j.handBack(ctx, message)
		return nil, nil
	}
}

// unlessEnded runs work, which may be a user's code that heeds no context, and gives up on it when
// ctx ends. A panic becomes an error.
func unlessEnded[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			if cause := recover(); cause != nil {
				o.err = fmt.Errorf("panic: %v", cause)
			}
			done <- o
		}()
		o.value, o.err = work()
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
		var none T
		return none, context.Cause(ctx)
	}
}
