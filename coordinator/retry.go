package coordinator

import (
	"cmp"
	"slices"

	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

const (
	// maxAttempts is how often a task may fail on workers in good order, or on the only ones that
	// there are, before its points become `error` rows.
	maxAttempts = 3
	// maxDoubtfulAttempts keeps a study whose every task fails from trying each on every worker.
	maxDoubtfulAttempts = 8
)

// setbacks are a task's attempts that failed, or in which the solver crashed. A setback may be the
// fault of the worker, so the task goes to others before it is believed.
type setbacks struct {
	workers []string
	// credible counts the attempts of workers whose task before had gone well.
	attempts, credible int
	// best is the batch in which crashes cost the fewest points, if any attempt gave one.
	best *proto.Result
}

func isSetback(result *proto.Result) bool {
	return result.GetFailure() != "" || result.GetCrash() != "" || result.GetPassed()
}

// setBack tries a task again, on another worker if there is one, or gives it up.
func (d *dispatcher) setBack(t *task, result *proto.Result) error {
	s, worker := &t.setbacks, result.GetWorker()
	if worker != "" && !slices.Contains(s.workers, worker) {
		s.workers = append(s.workers, worker)
	}
	cause := cmp.Or(result.GetFailure(), result.GetCrash())
	if cause != "" {
		d.Log.Warn("a task failed", "host", result.GetHost(), "error", cause)
		wasSound := d.roster.noteSetback(worker, cause)
		s.count(result, wasSound || worker == "")
	}
	others := d.roster.others(s.workers)
	if !result.GetPassed() && !s.worthAnother(others) {
		return d.giveUp(t, cause)
	}
	if cause != "" {
		d.tally.retried.Add(1)
	}
	d.attempt(t, others.avoid)
	return nil
}

func (s *setbacks) count(result *proto.Result, credible bool) {
	if result.GetPassed() {
		return
	}
	s.attempts++
	if credible {
		s.credible++
	}
	if result.GetCrash() != "" && (s.best == nil || result.GetCrashedPoints() <= s.best.GetCrashedPoints()) {
		s.best = result
	}
}

func (s *setbacks) worthAnother(others untried) bool {
	switch {
	case s.credible >= maxAttempts:
		return false
	case others.any:
		return others.sound || s.attempts < maxDoubtfulAttempts
	}
	return s.best == nil && s.attempts < maxAttempts // after a crash, the slot has tried again itself
}

// giveUp settles for the points that no crash has cost. A failure has none, and is not checkpointed.
// Either way, a resume tries again.
func (d *dispatcher) giveUp(t *task, cause string) error {
	if t.setbacks.best != nil {
		return d.accept(t, t.setbacks.best)
	}
	d.tally.failed.Add(1)
	t.failure = &sweep.TaskError{Message: cause}
	d.close(t)
	return nil
}
