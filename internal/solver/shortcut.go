package solver

import (
	"time"

	"github.com/ecosweep/ecosweep/internal/solver/simplex"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// The work allowed to a search in this process before HiGHS takes over, in operations of a few nanoseconds.
const (
	// searchWork is near the least that HiGHS spends on a MILP, so that a miss costs little.
	searchWork = 1e7
	// With fewRows, HiGHS's cuts and heuristics gain little, and its nodes cost a hundred times more.
	fewRows     = 12
	fewRowsWork = 5e8
	// The same holds up to wholeRows where nearly every variable is an integer, as in set covering, on
	// which HiGHS takes about a second. The work is about that.
	wholeRows     = 400
	wholeRowsWork = 3e8
	// workPerSecondOfLimit leaves most of a time limit to HiGHS.
	workPerSecondOfLimit = 5e7
)

const (
	mostMissesInRow = 3
	retryEvery      = 32
)

// record tells whether a shortcut has been paying in this task.
type record struct {
	misses, skips int
}

// worthTrying says no after several misses in a row, but for a retry now and then.
func (r *record) worthTrying() bool {
	if r.misses < mostMissesInRow {
		return true
	}
	r.skips++
	return r.skips%retryEvery == 0
}

func (r *record) note(hit bool) {
	r.misses++
	if hit {
		r.misses = 0
	}
}

// quickLP tries to solve an LP in this process.
func (j *job) quickLP(m *Model, basis []byte) (result Result, ok bool) {
	if j.settings.Mode != Fast || !simplex.Suits(m) || !j.linearRecord.worthTrying() {
		return Result{}, false
	}
	if basis == nil && !j.linear.Warm() && len(j.basis) == len(m.Cost)+len(m.RowLower) {
		basis = j.basis // HiGHS found it
	}
	switch vertex, status := j.linear.Solve(m, basis); status {
	case simplex.Optimal:
		if result, ok = certified(m, vertex.X, vertex.RowPrice); ok {
			j.basis = vertex.Basis
		}
	case simplex.Infeasible:
		result, ok = infeasible(), true
	}
	j.linearRecord.note(ok)
	return result, ok
}

// quickMILP tries to solve a MILP in this process. If it fails, it returns the best solution known.
func (j *job) quickMILP(m *Model, best Result) (result Result, ok bool) {
	if j.settings.Mode != Fast || !j.searchRecord.worthTrying() {
		return best, false
	}
	j.nearlyWhole = isNearlyWhole(m)
	found := simplex.Search(m, best.X, j.limits())
	ok = found.Status != simplex.Undecided
	if found.X != nil {
		completed := j.complete(m, found.X)
		_, confirmed := j.gapTo(m, completed, found.Objective, tolerance.BoundMissShare)
		best, ok = better(best, completed), ok && confirmed
	}
	j.searchRecord.note(ok)
	if !ok && j.branches == 0 {
		j.bound = found.Bound
	}
	if ok && found.Status == simplex.Infeasible {
		return infeasible(), true
	}
	return best, ok
}

// isNearlyWhole allows for a few continuous variables, such as those that stand for objectives.
func isNearlyWhole(m *Model) bool {
	const integersForEach = 20
	continuous := 0
	for _, integer := range m.Integer {
		if !integer {
			continuous++
		}
	}
	return integersForEach*continuous <= len(m.Integer)
}

func (j *job) limits() simplex.Limits {
	return simplex.Limits{Budget: j.searchBudget, Stop: j.mustStop}
}

func (j *job) searchBudget(rows int) int64 {
	budget := searchWork
	// Where a gap is allowed, or effort limited, the search for a proof could be a waste.
	if rows <= fewRows && j.settings.Gap == 0 && j.nodes == 0 {
		budget = fewRowsWork
	} else if rows <= wholeRows && j.nearlyWhole && j.settings.Gap == 0 && j.nodes == 0 && j.searchRecord.misses == 0 {
		budget = wholeRowsWork
	}
	if limit := j.settings.TimeLimit; limit > 0 {
		budget = min(budget, workPerSecondOfLimit*limit.Seconds())
	}
	return int64(budget)
}

func (j *job) mustStop() bool {
	return j.ctx.Err() != nil || !j.deadline.IsZero() && time.Now().After(j.deadline)
}
