package highsproc

import (
	"sync"
	"time"
)

// tick is the period of the child's heartbeat and of the watchdog's clock.
const tick = 250 * time.Millisecond

// verdict says whether, and why, the watchdog killed the child.
type verdict uint8

const (
	alive   verdict = iota
	overran         // it kept working past its time limit
	frozen          // it gave no sign of life
)

// watchdog kills a child that is silent or overruns. It counts the ticks that it sees, not the time
// that passes: while the parent is itself stopped or starved, the child is not blamed.
type watchdog struct {
	patience time.Duration
	kill     func()
	done     chan struct{}

	mutex                  sync.Mutex
	watching               bool
	limit, elapsed, silent time.Duration
	verdict                verdict
}

func startWatchdog(patience time.Duration, kill func()) *watchdog {
	w := &watchdog{patience: patience, kill: kill, done: make(chan struct{})}
	go func() {
		ticker := time.NewTicker(tick)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				w.advance()
			case <-w.done:
				return
			}
		}
	}()
	return w
}

func (w *watchdog) stop() { close(w.done) }

// begin watches one run; a limit of 0 is none.
func (w *watchdog) begin(limit time.Duration) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.watching, w.limit, w.elapsed, w.silent = true, limit, 0, 0
}

func (w *watchdog) heard() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.silent = 0
}

func (w *watchdog) end() verdict {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.watching = false
	return w.verdict
}

func (w *watchdog) advance() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if !w.watching {
		return
	}
	w.elapsed += tick
	w.silent += tick
	late := w.limit > 0 && w.elapsed > w.limit
	switch {
	case w.silent > w.patience, late && w.silent >= leastGrace:
		w.verdict = frozen
	case late:
		w.verdict = overran
	default:
		return
	}
	w.watching = false
	w.kill()
}
