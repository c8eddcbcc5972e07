package simplex

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

const (
	// firstReach is how far past the root's bound the first pass looks, as a share of the largest cost.
	firstReach = 0.01
	// mostSaved bounds the memory of a dive, in variables saved.
	mostSaved = 1 << 20
	// pollEvery is the work between two questions whether to stop: about a millisecond.
	pollEvery = 1 << 20
)

// Limits bound a search.
type Limits struct {
	// Budget gives the most operations for a model with that many rows left after its reduction.
	Budget func(rows int) int64
	// Stop is asked now and then whether to give up.
	Stop func() bool
}

// Found is the end of a search.
type Found struct {
	// Status is Optimal if nothing is better than X or, when X is nil, than the known solution.
	Status Status
	// X is the best solution found. Only its integers are meaningful.
	X         []float64
	Objective float64
	// Bound is what an Undecided search has proven of the optimum.
	Bound float64
}

// Search minimises a MILP whose integers have whole bounds. known is a solution to beat, or nil.
func Search(original *lp.Model, known []float64, limits Limits) Found {
	m := reduce(original)
	if !Suits(m) {
		return Found{Bound: math.Inf(-1)}
	}
	s := newSearch(m)
	s.allow(limits.Budget(len(m.RowLower)), limits.Stop)
	if known != nil {
		s.record(original.Objective(known), known)
	}
	switch proven := s.run(); {
	case !proven:
	case s.found.X == nil && known == nil:
		s.found.Status = Infeasible
	default:
		s.found.Status = Optimal
	}
	return s.found
}

// search is a depth-first branch and bound.
type search struct {
	*tableau
	model   *lp.Model
	integer []bool // for every variable of the tableau
	step    float64
	stop    func() bool
	polled  int64
	nodes   int64 // in this pass

	found Found
	// worthwhile is the scaled objective that a solution must reach to be better than the best.
	worthwhile float64
	// target narrows one pass of the search further, and missed is the least bound that it alone cut off.
	target, missed float64

	// hull is set when the search collects all solutions up to worthwhile, in place of the best.
	hull      Box
	collected bool

	history []pseudocost
	saved   snapshots
}

func newSearch(m *lp.Model) *search {
	var exact []int
	for i := range m.RowLower {
		if roundWholeRow(m, i) {
			exact = append(exact, i)
		}
	}
	t := newTableau(m)
	for _, i := range exact {
		t.lenience[i] = 0
	}
	t.adopt(slackBasis(m))
	s := &search{tableau: t, model: m, integer: make([]bool, len(t.x)), history: make([]pseudocost, t.n)}
	copy(s.integer, m.Integer)
	s.restart()
	return s
}

func (s *search) allow(budget int64, stop func() bool) {
	s.work, s.polled, s.budget, s.stop = 0, 0, budget, stop
}

// restart returns to the root, with the model's present costs. The basis stays, as a warm start.
func (s *search) restart() {
	s.setCostsAndBounds(s.model)
	s.active = s.active[:len(s.x)]
	for j := range s.active {
		s.active[j] = int32(j)
	}
	clear(s.retiredLoad)
	clear(s.retiredSize)
	s.discard(mark{})
	s.retiredCost, s.step, s.found, s.hull, s.collected = 0, objectiveStep(s.model), Found{Bound: math.Inf(-1)}, Box{}, false
	s.worthwhile, s.target = math.Inf(1), math.Inf(1)
}

func (s *search) solveRoot() verdict {
	for j := range s.lower {
		if s.lower[j] <= s.upper[j] {
			continue
		}
		// Only the bounds of a whole row are exact; others may be crossed by mere rounding error.
		if j >= s.n && s.lenience[j-s.n] == 0 {
			return infeasible
		}
		return stuck
	}
	return s.optimize()
}

// record notes a solution's objective as the one to beat.
func (s *search) record(objective float64, x []float64) {
	gain := max(tolerance.Improvement*s.magnitude(x), tolerance.StrayFloor*s.costUnit)
	if s.step > 0 {
		gain = max(s.step/2, s.step*(1-tolerance.StepShort)-gain)
	}
	s.worthwhile = (objective - s.model.Offset - gain) / s.costUnit
}

func (s *search) magnitude(x []float64) float64 {
	size := math.Abs(s.model.Offset) / 100
	for j, cost := range s.model.Cost {
		size += math.Abs(cost * x[j])
	}
	return size
}

// run reports whether the search was completed. Its first passes look only for solutions near the
// root's bound: where reduced costs can fix most variables they are quick, and they keep the
// search from spending itself in a subtree of poor solutions.
func (s *search) run() bool {
	if result := s.solveRoot(); result != optimal {
		return result == infeasible || s.exploreBlindly()
	}
	s.noteBound(s.provenBound())
	root, mark := s.objective, s.save()
	for reach, lastPass := firstReach, int64(0); ; {
		s.target, s.missed, s.nodes = root+reach, math.Inf(1), 0
		if !s.explore(nil) {
			return false
		}
		if s.missed > s.worthwhile || math.IsInf(s.missed, 1) {
			return true
		}
		s.noteBound(s.missed)
		s.restore(mark)
		reach = 2 * max(reach, s.missed-root)
		if 2*s.nodes < 3*lastPass && s.nodes > 100 {
			// The passes must grow fast enough for the last to outweigh all others.
			reach *= 4
		}
		lastPass = s.nodes
	}
}

func (s *search) noteBound(scaled float64) { s.found.Bound = scaled*s.costUnit + s.model.Offset }

func (s *search) cutoff() float64 { return min(s.worthwhile, s.target) }

// excludes reports whether a bound rules out what this pass looks for.
func (s *search) excludes(bound float64) bool {
	if bound > s.worthwhile {
		return true
	}
	if bound > s.target {
		s.missed = min(s.missed, bound)
		return true
	}
	return false
}

// explore searches the subtree of the current node, which the branch made, and reports whether it
// was completed.
func (s *search) explore(made *branch) bool {
	s.nodes++
	s.work += 100
	if s.work > s.polled+pollEvery {
		s.polled = s.work
		if s.stop() {
			return false
		}
	}
	if s.collected && s.withinHull() {
		return true
	}
	bound, result := s.solveNode()
	if result != optimal {
		return result == infeasible || s.exploreBlindly()
	}
	if made != nil {
		s.learn(made, bound)
	}
	if s.excludes(bound) {
		return true
	}
	first, second, ok := s.chooseBranches(bound)
	switch {
	case ok:
		s.tighten(bound)
	case s.hull.Lower == nil:
		return s.closeLeaf(bound) || s.exploreBlindly()
	default:
		if first, second, ok = s.widenHull(bound); !ok {
			return true
		}
	}
	return s.exploreBoth(&first, &second, bound)
}

func (s *search) exploreBoth(first, second *branch, bound float64) bool {
	if s.work > s.budget || len(s.saved.variables) > mostSaved {
		return false
	}
	mark := s.save()
	defer s.discard(mark)
	s.apply(first)
	if !s.explore(first) {
		return false
	}
	if s.excludes(bound) {
		return true
	}
	s.restore(mark)
	s.apply(second)
	return s.explore(second)
}
