package coordinator

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
)

// repairInterval is the time between checks of the broker, and the age at which a task that the
// broker does not hold counts as lost rather than on its way.
const repairInterval = time.Second

// unstoredChecks is how many checks in a row must fail to store something for the queue to be made
// anew. One failure may be an election; but a stream that has met a full disk never writes again.
const unstoredChecks = 2

// repairer returns the periodic check of the broker. The broker is trusted with nothing: whatever
// it has lost, from one task to its whole store, is put back from what the dispatcher has open.
func (d *dispatcher) repairer() func(context.Context) {
	complain := d.complainer("the broker cannot hold the study's tasks; trying again")
	unstored := 0
	return func(ctx context.Context) {
		if !d.conn.IsConnected() {
			return
		}
		err := d.repair(ctx)
		if errors.Is(err, broker.ErrTakenOver) || errors.Is(err, broker.ErrTooLarge) {
			d.abort(err)
			return
		}
		if ctx.Err() != nil {
			return
		}
		complain(err)
		unstored++
		if !errors.Is(err, broker.ErrNotStored) {
			unstored = 0
		}
		if unstored >= unstoredChecks {
			unstored = 0
			d.Log.Warn("replacing the study's queue, which has stopped taking tasks")
			complain(d.queue.Remove(ctx))
		}
	}
}

func (d *dispatcher) repair(ctx context.Context) error {
	cutoff := time.Now().Add(-repairInterval)
	held, err := d.queue.Repair(ctx)
	if err != nil {
		return err
	}
	lost := d.missingFrom(held, cutoff)
	if len(lost) > 0 {
		d.Log.Info("publishing tasks again that the broker has lost", "tasks", len(lost))
	}
	for _, attempt := range lost {
		if err := d.publishConfirmed(ctx, attempt.task, attempt.id); err != nil {
			return err
		}
	}
	return nil
}

type lostAttempt struct {
	task *task
	id   uint64
}

// missingFrom lists the open tasks sent before cutoff that the broker does not hold, oldest first.
func (d *dispatcher) missingFrom(held map[string]uint64, cutoff time.Time) []lostAttempt {
	d.mu.Lock()
	defer d.mu.Unlock()
	var lost []lostAttempt
	for _, t := range d.open {
		if !t.sent.IsZero() && t.sent.Before(cutoff) && held[d.Name.TaskSubject(t.id)] == 0 {
			lost = append(lost, lostAttempt{t, t.id})
		}
	}
	slices.SortFunc(lost, func(a, b lostAttempt) int { return cmp.Compare(a.id, b.id) })
	return lost
}
