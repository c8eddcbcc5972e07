package worker

import (
	"errors"
	"fmt"
	"sync"
	"syscall"
)

// faultsToWithdraw is how many tasks in a row the system may keep a worker from solving.
const faultsToWithdraw = 3

// ErrWithdrawn says that a worker stopped because it keeps failing where others would not.
var ErrWithdrawn = errors.New("this worker has withdrawn")

// CrashError comes from a Solve together with a batch, during which the solver kept crashing.
// The coordinator uses that batch only if no other worker does better.
type CrashError struct {
	Cause string
	// Points is how many of the batch's points the crashes cost.
	Points int64
}

func (e *CrashError) Error() string { return e.Cause }

// isSystemFault reports an error from the operating system, such as a solver process that cannot
// start. A task names no file or program, so such an error says nothing about the task.
func isSystemFault(err error) bool {
	_, ok := errors.AsType[syscall.Errno](err)
	return ok
}

// health follows the system faults since the last task that was solved.
type health struct {
	mu     sync.Mutex
	faults int
	last   error
}

func (h *health) noteSuccess() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.faults = 0
}

func (h *health) noteFault(err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.faults++
	h.last = err
}

// verdict is the reason to withdraw, if there have been at least so many faults.
func (h *health) verdict(least int) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.faults < least {
		return nil
	}
	return fmt.Errorf("%w, as its machine does not let it solve: %w", ErrWithdrawn, h.last)
}
