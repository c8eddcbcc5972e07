package sweep

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/ecosweep/ecosweep/internal/record"
)

// Activity lets other goroutines see what a slot is doing in one task. The zero Activity is ready for use.
type Activity struct {
	mu       sync.Mutex
	scenario int64
	since    time.Time
	// finished has the scenarios that are over, in a task of whole ones.
	finished *record.Block
	layout   *record.Layout

	lastCrash     string
	crashedPoints int64
	crashesInARow int
}

type activityKey struct{}

// Attach returns a context under which Slot.Solve keeps the activity up to date.
func (a *Activity) Attach(ctx context.Context) context.Context {
	return context.WithValue(ctx, activityKey{}, a)
}

// activityOf returns the attached activity, or one that nobody watches.
func activityOf(ctx context.Context) *Activity {
	if a, attached := ctx.Value(activityKey{}).(*Activity); attached {
		return a
	}
	return new(Activity)
}

// Current returns the scenario that is being solved and when that began, which is zero before the first.
func (a *Activity) Current() (scenario int64, since time.Time) {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.scenario, a.since
}

// CrashesInARow counts the latest steps that lost a point to a crash of the solver.
func (a *Activity) CrashesInARow() int {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.crashesInARow
}

func (a *Activity) crashes() (last string, points int64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.lastCrash, a.crashedPoints
}

// Finished returns a batch of the task's scenarios that are finished, or nil if there is none.
func (a *Activity) Finished() []byte {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.finished == nil {
		return nil
	}
	parts := a.finished.Parts()
	slices.SortFunc(parts, func(x, y record.Part) int { return cmp.Compare(x.Scenario, y.Scenario) })
	batch, err := a.layout.Join(parts).Encode()
	if err != nil {
		return nil // the task's own batch will fail in the same way
	}
	return marshal(batch)
}

// beginAttempt forgets the outcomes of an earlier attempt at the task.
func (a *Activity) beginAttempt(layout *record.Layout) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.layout, a.finished, a.lastCrash, a.crashedPoints = layout, nil, "", 0
}

func (a *Activity) beginStep(scenario int64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.since.IsZero() || scenario != a.scenario {
		a.scenario, a.since = scenario, time.Now()
	}
}

func (a *Activity) endStep(points []record.Point) {
	a.mu.Lock()
	defer a.mu.Unlock()
	before := a.crashedPoints
	for i := range points {
		if crashed(&points[i]) {
			a.lastCrash = points[i].Message
			a.crashedPoints++
		}
	}
	a.crashesInARow++
	if a.crashedPoints == before {
		a.crashesInARow = 0
	}
}

// endScenario copies a scenario's rows, since the slot goes on writing to their block.
func (a *Activity) endScenario(block *record.Block, from, to record.Mark) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.finished == nil {
		a.finished = a.layout.NewBlock()
	}
	a.finished.AppendBetween(block, from, to)
}
