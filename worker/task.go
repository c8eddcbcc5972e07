package worker

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// maxLosses is how many workers may vanish with a task before the attempt counts as failed.
	// With the coordinator's attempts, it stops a task that kills its worker from killing them all for ever.
	maxLosses = 4
	// signsPerAckWait leaves room for a few signs of life to be late or lost.
	signsPerAckWait = 4
	// handBackTimeout keeps a stopping worker well inside a scheduler's grace period.
	handBackTimeout = 2 * time.Second
	// failureRest is about how long a worker takes no task after a failure or a pass, so that another gets the retry.
	failureRest = 100 * time.Millisecond
)

var errDamagedTask = errors.New("the work does not match its hash")

// handle sees one task through. It is given a slot, which it frees as soon as the solve is over.
func (j *job) handle(ctx context.Context, message jetstream.Msg) {
	stopSigns := j.showLife(ctx, message)
	defer stopSigns()
	task, result, err := j.process(ctx, message)
	<-j.worker.busy
	if err == nil {
		err = j.deliver(ctx, task.GetId(), result)
	}
	switch {
	case errors.Is(context.Cause(ctx), errStudyEnded) && task.GetRun() == j.run:
		// The queue is gone, and one of the same name may have taken its place.
	case err != nil && ctx.Err() != nil:
		<-j.pulled // or the task might come straight back to us
		j.handBack(ctx, message)
	default:
		if err != nil {
			j.log.Debug("dropped a task, which its coordinator will publish again", "error", err)
		}
		_ = message.Ack() // if this is lost, the task is only solved once more
	}
}

// showLife keeps the broker from giving a task to another worker, however long it takes here.
func (j *job) showLife(ctx context.Context, message jetstream.Msg) (stop func()) {
	ctx, stop = context.WithCancel(ctx)
	interval := max(j.ackWait/signsPerAckWait, time.Millisecond)
	j.worker.running.Go(func() {
		for broker.Pause(ctx, interval) {
			_ = message.InProgress() // the next one may get through
		}
	})
	return stop
}

// process returns a task's result, which may be a failure. An error means that it was not tried.
func (j *job) process(ctx context.Context, message jetstream.Msg) (*proto.Task, *proto.Result, error) {
	w := j.worker
	w.solving.Add(1)
	defer func() {
		w.lastActive.mark()
		w.solving.Add(-1)
	}()
	task := new(proto.Task)
	if err := protobuf.Unmarshal(message.Data(), task); err != nil {
		return nil, nil, err
	}
	work, err := j.work(ctx, task)
	if err != nil {
		return task, nil, err
	}
	result := &proto.Result{WorkSha256: task.GetWorkSha256(), Host: w.host}
	switch metadata, _ := message.Metadata(); {
	case metadata != nil && metadata.NumDelivered > maxLosses:
		result.Failure = "the workers that took this task were lost, one after another; it may need more memory than they have"
		w.failed.Add(1)
	case slices.Contains(task.GetAvoid(), w.id):
		result.Passed = true
		j.rest()
	default:
		if err := j.attempt(ctx, task, work, result); err != nil {
			return task, nil, err
		}
	}
	return task, result, nil
}

// attempt solves a task and fills in its result. The only error is the end of the context.
func (j *job) attempt(ctx context.Context, task *proto.Task, work []byte, result *proto.Result) error {
	w, started := j.worker, time.Now()
	batch, err := j.solveWatched(ctx, task, work)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	result.Worker, result.SolveNanos = w.id, int64(time.Since(started))
	if err == nil {
		result.Batch = batch
		w.health.noteSuccess()
		w.solved.Add(1)
		j.solved.Add(1)
		j.log.Debug("solved a task", "task", task.GetId(), "took", time.Duration(result.GetSolveNanos()))
		return nil
	}
	cause := cmp.Or(strings.ToValidUTF8(err.Error(), "?"), "failed")
	if crash, ok := errors.AsType[*CrashError](err); ok {
		result.Batch, result.Crash, result.CrashedPoints = batch, cause, crash.Points
	} else {
		result.Failure, result.Passed = cause, isSystemFault(err)
	}
	if result.GetPassed() {
		w.health.noteFault(err)
	}
	w.failed.Add(1)
	j.rest()
	j.log.Warn("a task failed", "task", task.GetId(), "error", err)
	return nil
}

// rest is of random length, or two workers in step could pass each other's retries on for ever.
func (j *job) rest() { j.restEnds.set(time.Now().Add(rand.N(2 * failureRest))) }

func (j *job) work(ctx context.Context, task *proto.Task) ([]byte, error) {
	if task.GetRun() != j.run {
		return nil, errors.New("the task is from another run of the study")
	}
	if task.GetStored() {
		return unlessEnded(ctx, func() ([]byte, error) { return j.fetch(ctx, hex.EncodeToString(task.GetWorkSha256())) })
	}
	if sum := sha256.Sum256(task.GetWork()); !bytes.Equal(sum[:], task.GetWorkSha256()) {
		return nil, errDamagedTask
	}
	return task.GetWork(), nil
}

// deliver sends a result until the coordinator has it, through any outage, or until ctx ends.
func (j *job) deliver(ctx context.Context, id uint64, result *proto.Result) error {
	data, err := protobuf.Marshal(result)
	if err != nil {
		return err
	}
	for {
		if err = j.transfer(ctx, id, data); err == nil {
			return nil
		}
		j.log.Trace("a result was not delivered", "task", id, "error", err)
		if !broker.Pause(ctx, broker.RetryDelay) {
			return context.Cause(ctx)
		}
	}
}

func (j *job) transfer(ctx context.Context, id uint64, data []byte) error {
	conn := j.worker.conn
	chunk := &proto.Chunk{Task: id, Transfer: rand.Uint64(), Total: uint64(len(data)), Checksum: proto.Checksum(data)}
	for piece := range slices.Chunk(data, conn.PieceSize()) {
		chunk.Data = piece
		request, err := protobuf.Marshal(chunk)
		if err != nil {
			return err
		}
		receipt := new(proto.Receipt)
		if err := conn.Ask(ctx, j.study.ResultSubject(j.run), request, receipt); err != nil {
			return err
		}
		if receipt.GetVerdict() == proto.Receipt_VERDICT_SETTLED {
			return nil
		} else if receipt.GetVerdict() != proto.Receipt_VERDICT_CONTINUE {
			break
		}
		chunk.Offset += uint64(len(piece))
	}
	return fmt.Errorf("the coordinator asked for task %d again", id)
}

func (j *job) handBack(ctx context.Context, message jetstream.Msg) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), handBackTimeout)
	defer cancel()
	if err := j.worker.conn.HandBack(ctx, message); err != nil {
		j.log.Warn("could not hand a task back; another worker will get it a little later", "error", err)
		return
	}
	j.worker.handedBack.Add(1)
	j.log.Debug("handed a task back")
}
