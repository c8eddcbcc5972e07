package worker

import (
	"context"
	"slices"
	"sync"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/version"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

// ThisBuild describes the running program.
func ThisBuild() *proto.Build {
	return &proto.Build{Protocol: proto.Protocol, Tool: version.String(), Solver: solver.Version(), Architecture: version.Architecture()}
}

// Engine keeps the solver slots that a worker's studies share. The zero Engine is ready for use.
type Engine struct {
	mu sync.Mutex
	// free is a stack, so that a trickle of tasks keeps one slot warm rather than starting them all.
	free   []*sweep.Slot
	closed bool
	// releases counts the calls of Release. A slot that was busy during one is not kept.
	releases int
}

// Solver returns the function that solves the tasks of a study.
func (e *Engine) Solver(study *sweep.Study) Solve {
	return func(ctx context.Context, work []byte) ([]byte, error) {
		slot, releases := e.take()
		sound := false
		defer func() { e.putBack(slot, sound, releases) }()
		batch, err := slot.Solve(ctx, study, work)
		if cause, points := slot.Crashed(); err == nil && cause != "" {
			err = &CrashError{Cause: cause, Points: points}
		}
		sound = err == nil
		return batch, err
	}
}

func (e *Engine) take() (slot *sweep.Slot, releases int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if len(e.free) == 0 {
		return sweep.NewSlot(), e.releases
	}
	slot = e.free[len(e.free)-1]
	e.free = slices.Delete(e.free, len(e.free)-1, len(e.free))
	return slot, e.releases
}

// putBack keeps a slot for the next task, unless its last one failed or panicked.
func (e *Engine) putBack(slot *sweep.Slot, sound bool, releases int) {
	e.mu.Lock()
	keep := sound && !e.closed && releases == e.releases
	if keep {
		e.free = append(e.free, slot)
	}
	e.mu.Unlock()
	if !keep {
		slot.Close()
	}
}

// Close stops the free slots, and each busy one when its task returns.
func (e *Engine) Close() {
	e.mu.Lock()
	e.closed = true
	e.mu.Unlock()
	e.Release()
}

// Release is Close for the sake of the slots' memory: later tasks get new ones.
func (e *Engine) Release() {
	e.mu.Lock()
	free := e.free
	e.free = nil
	e.releases++
	e.mu.Unlock()
	var closing sync.WaitGroup
	for _, slot := range free {
		closing.Go(slot.Close)
	}
	closing.Wait()
}
