package coordinator

import (
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/proto"
)

// tally counts what became of a run's tasks, for the manifest and the metrics.
type tally struct {
	solved, reused, retried, failed, duplicates atomic.Int64

	solvingNanos atomic.Int64

	// byHost belongs to the goroutine that settles results, until the run has ended.
	byHost map[string]int64
}

func (t *tally) countSolved(result *proto.Result) {
	if t.byHost == nil {
		t.byHost = map[string]int64{}
	}
	t.solved.Add(1)
	t.solvingNanos.Add(result.GetSolveNanos())
	t.byHost[result.GetHost()]++
}

// meanTask is how long a task of this run has taken in its slot, and 0 before the first.
func (t *tally) meanTask() time.Duration {
	return time.Duration(t.solvingNanos.Load() / max(1, t.solved.Load()))
}

func (t *tally) record(m *manifest.Manifest) {
	m.Timings.SolveSeconds = time.Duration(t.solvingNanos.Load()).Seconds()
	m.Tasks = manifest.Tasks{Solved: t.solved.Load(), Reused: t.reused.Load(), Retried: t.retried.Load(), Failed: t.failed.Load()}
	m.Hosts = []manifest.Host{}
	for _, host := range slices.Sorted(maps.Keys(t.byHost)) {
		m.Hosts = append(m.Hosts, manifest.Host{Name: host, Tasks: t.byHost[host]})
	}
}

func (d *dispatcher) exposeMetrics() {
	m := d.Metrics
	m.Gauge("points_done", "Points merged so far.", d.pointsDone.Load)
	m.Gauge("points_planned", "Points in the study, or 0 if that is not known.", d.pointsTotal.Load)
	m.Gauge("tasks_open", "Tasks queued or being solved.", d.openTasks)
	m.Gauge("workers", "Workers that serve the study.", func() int64 { workers, _ := d.roster.count(); return workers })
	m.Gauge("slots", "Solver slots that serve the study.", func() int64 { _, slots := d.roster.count(); return slots })
	m.Counter("tasks_solved_total", "Tasks whose batch was checkpointed.", d.tally.solved.Load)
	m.Counter("tasks_reused_total", "Tasks answered from the checkpoint.", d.tally.reused.Load)
	m.Counter("tasks_retried_total", "Attempts that failed or arrived damaged, and were made again.", d.tally.retried.Load)
	m.Counter("tasks_failed_total", "Tasks that used up their attempts.", d.tally.failed.Load)
	m.Counter("results_duplicate_total", "Results for tasks that already had one.", d.tally.duplicates.Load)
}
