package solver

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

const (
	// Without presolve, a search among unbounded integers need not end, and HiGHS can loop where it
	// counts no nodes. It is kept within nearby of a point of the relaxation, and to nearbyNodes.
	nearby      = 1000
	nearbyNodes = 20000
)

// presolveEntries is the size up to which a MILP skips presolve, which gains little there and can lose the optimum.
const presolveEntries = 1000

// solveMILP solves a valid model with integers, whose bounds are whole.
func (j *job) solveMILP(m *Model, hints Hints) Result {
	var best Result
	if j.settings.Mode == Fast && len(hints.Start) == len(m.Cost) {
		best = j.complete(m, hints.Start)
	} else if j.settings.Mode == Fast && len(j.neighbour) == len(m.Cost) && j.neighbourRecord.worthTrying() {
		best = j.complete(m, j.neighbour)
		j.neighbourRecord.note(best.X != nil)
	}
	if j.settings.Mode == Fast {
		m, best = j.narrow(m, best)
	}
	result := j.search(m, best)
	result.RowDual, result.ColDual = nil, nil
	if result.X != nil {
		j.neighbour = append(j.neighbour[:0], result.X...)
	}
	return result
}

func (j *job) search(m *Model, best Result) Result {
	if !m.HasIntegers() {
		return j.solveLP(relaxed(m), nil)
	}
	result, ok := j.quickMILP(m, best)
	if ok {
		return result
	}
	return j.searchWithHiGHS(m, result)
}

// searchWithHiGHS goes down the ladder of attempts. best is a known solution, if it has an X.
func (j *job) searchWithHiGHS(m *Model, best Result) Result {
	var claim highs.Outcome // the latest optimum that failed its check
	if j.settings.Mode == Audit && hasUnboundedInteger(m) {
		best = j.searchNearby(m)
	}
	for _, a := range j.integerLadder(m, best) {
		a.start = best.X
		out, end := j.run(m, a)
		if end != nil {
			return *end
		}
		if out.X != nil {
			found := j.adopt(m, out.X)
			if found.Status == Unbounded {
				return found
			}
			best = j.improved(m, better(found, best))
		}
		switch out.Status {
		case highs.Optimal:
			if gap, ok := j.gapTo(m, best, out.Bound, tolerance.BoundMissShare); ok {
				best.Gap = gap
				return best
			}
			claim = out
		case highs.Infeasible:
			if best.X == nil && a.options.NoPresolve {
				return infeasible()
			}
			if best.X == nil && hasUnboundedInteger(m) {
				if best = j.searchNearby(m); best.X == nil {
					return best
				}
			}
		case highs.Unbounded:
			if a.options.NoPresolve {
				if result, ok := j.unboundedOrInfeasible(m); ok {
					return result
				}
			}
		case highs.TimeLimit, highs.NodeLimit:
			return j.stoppedAt(best, out)
		}
	}
	return j.lastResort(m, best, claim)
}

func (j *job) integerLadder(m *Model, best Result) []attempt {
	// In HiGHS 1.10, the rule for parallel columns can cut off the optimum, which no check would show.
	base := highs.Options{Gap: j.settings.Gap, Nodes: j.nodes, KeepParallel: true}
	direct := base
	direct.NoPresolve = true
	tight := direct
	tight.Primal, tight.Integer = tolerance.HighsTight, tolerance.HighsTight
	ladder := []attempt{{options: base}, {options: direct}, {options: tight}}
	if (j.settings.Mode == Audit || j.branches > 0 || len(m.Value) <= presolveEntries) && (best.X != nil || !hasUnboundedInteger(m)) {
		return ladder[1:]
	}
	return ladder
}

// searchNearby looks for any solution near a point of the relaxation, without presolve.
func (j *job) searchNearby(m *Model) Result {
	box := withOwnBounds(withoutCosts(m))
	centre := j.solveLP(relaxed(box), nil)
	if centre.X == nil {
		return centre
	}
	for k, integer := range m.Integer {
		if at := math.Round(centre.X[k]); integer && math.IsInf(m.Upper[k]-m.Lower[k], 0) {
			box.Lower[k], box.Upper[k] = max(m.Lower[k], at-nearby), min(m.Upper[k], at+nearby)
		}
	}
	out, end := j.run(box, attempt{options: highs.Options{NoPresolve: true, Nodes: nearbyNodes}})
	switch {
	case end != nil:
		return *end
	case out.X != nil:
		return j.adopt(m, out.X)
	case out.Status == highs.TimeLimit:
		return timedOut()
	}
	return infeasible()
}

// gapTo reports whether a bound proves a solution good enough, and the gap that is left. A bound
// above the solution is wrong, and proves nothing.
func (j *job) gapTo(m *Model, solution Result, bound, share float64) (gap float64, ok bool) {
	if solution.X == nil {
		return 0, false
	}
	size := 0.0
	for k, cost := range m.Cost {
		size += math.Abs(cost * solution.X[k])
	}
	absolute := tolerance.BoundMiss/costFactor(m.Cost) + tolerance.Roundoff*math.Abs(m.Offset)
	distance := solution.Objective - bound
	if distance <= absolute+share*size {
		return 0, distance >= -absolute-tolerance.LastResortShare*size
	}
	return relativeGap(solution.Objective, bound), distance <= absolute+share*size+j.settings.Gap*math.Abs(solution.Objective)
}

// relativeGap is NaN where it would be infinite.
func relativeGap(objective, bound float64) float64 {
	if bound >= objective {
		return 0
	}
	if gap := (objective - bound) / math.Abs(objective); !math.IsInf(gap, 0) {
		return gap
	}
	return math.NaN()
}

func (j *job) stoppedAt(best Result, out highs.Outcome) Result {
	result := timedOut()
	if best.X == nil {
		return result
	}
	bound := j.bound
	if out.X != nil && out.Bound > bound {
		bound = out.Bound
	}
	best.Status, best.Message, best.Gap = result.Status, result.Message, relativeGap(best.Objective, bound)
	return best
}

func hasUnboundedInteger(m *Model) bool {
	for k, integer := range m.Integer {
		if integer && math.IsInf(m.Upper[k]-m.Lower[k], 0) {
			return true
		}
	}
	return false
}
