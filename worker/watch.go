package worker

import (
	"context"
	"errors"
	"time"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

const (
	// noteworthy is how long a scenario must have been in its slot for the coordinator to hear of it.
	noteworthy = time.Second
	// crashesToGiveUp is how many scenarios in a row the solver may crash on before the task is
	// left to another worker. Thousands more could each cost several solver processes.
	crashesToGiveUp = 3
)

var errKeepsCrashing = errors.New("the solver process was lost on one scenario after another")

// solveWatched solves a task, and meanwhile keeps track of the scenario that it is at.
func (j *job) solveWatched(ctx context.Context, task *proto.Task, work []byte) ([]byte, error) {
	activity := new(sweep.Activity)
	j.activities.Store(activity, nil)
	defer j.activities.Delete(activity)
	ctx, stop := context.WithCancelCause(activity.Attach(ctx))
	defer stop(nil)
	j.worker.running.Go(func() { j.sendInterims(ctx, task, activity) })
	j.worker.running.Go(func() {
		// A retry is seen through, since there may be no other worker left to try.
		for len(task.GetAvoid()) == 0 && broker.Pause(ctx, noteworthy) {
			if activity.CrashesInARow() >= crashesToGiveUp && j.workers.Load() > 1 {
				stop(errKeepsCrashing)
			}
		}
	})
	return unlessEnded(ctx, func() ([]byte, error) { return j.solve(ctx, work) })
}

// sendInterims sends the finished scenarios of a task that a slow one holds up, for partial results.
// That one must have taken as long as all before it, so a task sends few however long it takes.
func (j *job) sendInterims(ctx context.Context, task *proto.Task, activity *sweep.Activity) {
	started := time.Now()
	var sentFor time.Time
	for broker.Pause(ctx, noteworthy) {
		_, since := activity.Current()
		if since.Equal(sentFor) || time.Since(since) < max(noteworthy, since.Sub(started)) {
			continue
		}
		sentFor = since
		if batch := activity.Finished(); batch != nil {
			// The whole batch follows, so nothing is lost if this does not arrive.
			_ = j.deliver(ctx, task.GetId(), &proto.Result{WorkSha256: task.GetWorkSha256(), Batch: batch, Interim: true})
		}
	}
}

// longest lists the job's scenarios that have been in a slot for longest.
func (j *job) longest() []*proto.Running {
	var all []*proto.Running
	for key := range j.activities.Range {
		activity, _ := key.(*sweep.Activity)
		if scenario, since := activity.Current(); !since.IsZero() && time.Since(since) >= noteworthy {
			all = append(all, &proto.Running{Scenario: scenario, Nanos: int64(time.Since(since))})
		}
	}
	return proto.Longest(all)
}
