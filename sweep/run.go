package sweep

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/uncertainty"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/proto"
)

// Executor gets work to slots. It is safe for concurrent use.
type Executor interface {
	// Submit starts a task without waiting for a slot. The same work may be submitted more than once.
	Submit(work []byte) Pending
	// Slots is the number of slots at the moment. It decides only how far ahead work is submitted.
	Slots() int
}

// Pending is a submitted task. If it also has the method Done() <-chan struct{}, which is closed once
// Wait has no solve to wait for, a slow task does not keep later ones from being submitted.
type Pending interface {
	// Wait returns what Slot.Solve returned. It is called at most once.
	// A *TaskError becomes `error` rows; any other error ends the run.
	Wait(ctx context.Context) ([]byte, error)
}

// TaskError says that a task was given up.
type TaskError struct {
	Message string
}

func (e *TaskError) Error() string { return e.Message }

// studyRun is one run of a study on an executor.
type studyRun struct {
	study       *Study
	executor    Executor
	progress    func(done, total int64)
	done, calls atomic.Int64
	// partial is set in a Replay.
	partial *partialRows
}

// Run solves the study and writes its tables into dir. It submits the same work every time, so a run
// is resumed by running it again on an executor that remembers its answers. Progress counts points;
// it may be called from any goroutine, and its total is 0 where only solving tells.
func (s *Study) Run(ctx context.Context, executor Executor, dir string, progress func(done, total int64)) (*manifest.Findings, error) {
	r := &studyRun{study: s, executor: s.withRetries(ctx, executor), progress: progress}
	findings, err := r.writeTables(ctx, dir)
	if err == nil && s.shared.Design != nil {
		err = uncertainty.Write(ctx, dir, s.spec.Scenarios, s.shared.Design, findings)
	}
	return findings, err
}

func (r *studyRun) writeTables(ctx context.Context, dir string) (*manifest.Findings, error) {
	r.advance(0)
	out, err := r.newOutput(dir)
	if err != nil {
		return nil, err
	}
	defer out.abandon()
	switch {
	case !r.study.tasksHoldScenarios():
		err = r.runSteps(ctx, out)
	case r.toursScenarios():
		err = r.runTour(ctx, out, dir)
	default:
		err = r.runRanges(ctx, out)
	}
	if err != nil {
		return nil, err
	}
	return out.close(ctx)
}

func (r *studyRun) advance(points int64) {
	if r.progress != nil {
		r.progress(r.done.Add(points), r.study.shared.Scenarios()*r.study.shape.Points)
	}
}

// lookAhead is how many unfinished tasks to keep submitted so that no slot idles.
func (r *studyRun) lookAhead() int { return 4*r.executor.Slots() + 8 }

func (r *studyRun) submit(work *proto.Work) analysis.Task[*proto.Batch] {
	encoded := marshal(work)
	pending, task := r.executor.Submit(encoded), analysis.Task[*proto.Batch]{Bytes: len(encoded)}
	if telling, ok := pending.(interface{ Done() <-chan struct{} }); ok {
		task.Done = telling.Done()
	}
	task.Wait = func(ctx context.Context) (*proto.Batch, error) {
		data, err := pending.Wait(ctx)
		if err != nil {
			return nil, err
		}
		batch := &proto.Batch{}
		if err := protobuf.Unmarshal(data, batch); err != nil {
			return nil, fmt.Errorf("reading a batch: %w", err)
		}
		r.calls.Add(batch.SolverCalls)
		return batch, nil
	}
	return task
}

// ask submits a step. A task that was given up answers with `error` rows.
func (r *studyRun) ask(work *proto.Work) analysis.Future[*analysis.Answers] {
	return r.submitStep(work).Wait
}

func (r *studyRun) submitStep(work *proto.Work) analysis.Task[*analysis.Answers] {
	want := work.GetPoints().GetCount()
	return analysis.Then(r.submit(work), func(_ context.Context, batch *proto.Batch, err error) (*analysis.Answers, error) {
		if lost, ok := errors.AsType[*TaskError](err); ok {
			return analysis.Failure(work, lost.Message), nil
		} else if err != nil {
			return nil, err
		}
		a, err := analysis.DecodeAnswers(batch)
		if err == nil && want > 0 && int64(len(a.Points)) != want {
			err = fmt.Errorf("a batch has %d points for a task of %d", len(a.Points), want)
		}
		return a, err
	})
}

func (s *Study) newFindings() *manifest.Findings {
	var proof *manifest.Proof
	if s.shape.Claim != "" {
		proof = &manifest.Proof{Claim: s.shape.Claim, Proven: true}
	}
	return &manifest.Findings{
		Study: s.spec.JSON(), Inputs: s.inputHashes(), SolverVersion: solver.Version(), Model: s.describeModel(),
		Design: s.designName(), Analysis: s.shape.Analysis, Plain: s.bundle.Plain, Proof: proof,
		Scenarios: s.shared.Scenarios(), Counts: map[string]int64{}, Warnings: append([]string(nil), s.warnings...),
	}
}
