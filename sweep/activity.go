package sweep

import (
	"context"
	"sync"
	"time"
)

// Activity lets other goroutines see what a slot is doing in one task. The zero Activity is ready for use.
type Activity struct {
	mu       sync.Mutex
	scenario int64
	since    time.Time
	finished func() []byte
}

type activityKey struct{}

// Attach returns a context under which Slot.Solve keeps the activity up to date.
func (a *Activity) Attach(ctx context.Context) context.Context {
	return context.WithValue(ctx, activityKey{}, a)
}

// Current returns the scenario that is being solved and when that began, which is zero before the first.
func (a *Activity) Current() (scenario int64, since time.Time) {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.scenario, a.since
}

// Finished returns a batch of the task's scenarios that are finished, or nil if there is none.
func (a *Activity) Finished() []byte {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.finished == nil {
		return nil
	}
	return a.finished()
}
