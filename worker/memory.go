package worker

import (
	"runtime"
	"runtime/debug"
	"time"
)

const (
	// releaseBeats is on how many heartbeats after a study's end memory is given back, since its
	// last solves may take a moment to notice.
	releaseBeats = 3
	// releaseWhenIdle covers a study whose coordinator has gone without a word.
	releaseWhenIdle = 20 * time.Second
)

// releaseMemory gives back what solvers and studies no longer need. It is called on every heartbeat.
func (w *worker) releaseMemory() {
	idle := w.opening.Load()+w.solving.Load() == 0 && w.lastActive.since() >= releaseWhenIdle
	if idle && !w.wasIdle {
		w.releasesDue = max(w.releasesDue, 1)
	}
	w.wasIdle = idle
	if w.releasesDue == 0 || w.Release == nil {
		return
	}
	w.releasesDue--
	w.running.Go(func() {
		w.Release()
		runtime.GC() // what is in a sync.Pool outlives one collection
		debug.FreeOSMemory()
	})
}
