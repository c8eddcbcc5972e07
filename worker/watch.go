package worker

import (
	"context"
	"time"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

// noteworthy is how long a scenario must have been in its slot for the coordinator to hear of it.
const noteworthy = time.Second

// watch follows a task while it is being solved. The context that it returns is for the solve.
func (j *job) watch(ctx context.Context, task *proto.Task) (solving context.Context, stop func()) {
	activity := new(sweep.Activity)
	j.activities.Store(activity, nil)
	watching, cancel := context.WithCancel(ctx)
	j.worker.running.Go(func() { j.sendInterims(watching, task, activity) })
	return activity.Attach(ctx), func() {
		cancel()
		j.activities.Delete(activity)
	}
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
