package simplex

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// solveNode returns a proven bound. If that does not exclude the node, the tableau is at its optimum.
func (s *search) solveNode() (float64, verdict) {
	result := s.dual(s.cutoff())
	if result == optimal || result == cutOff {
		bound := s.provenBound()
		if bound > s.cutoff() || result == optimal && s.objective-bound <= tolerance.LeafShare*(1+math.Abs(bound)) {
			return bound, optimal
		}
	} else if result != unsound {
		return 0, result
	}
	s.refactorise()
	if result = s.optimize(); result != optimal {
		return 0, result
	}
	return s.provenBound(), optimal
}

// closeLeaf takes the node's solution, whose integers are whole, and reports whether it stands up to
// the model and to the node's bound.
func (s *search) closeLeaf(bound float64) bool {
	s.correctValues()
	x := s.solution()
	if !s.offer(x) {
		return false
	}
	if bound > s.worthwhile {
		return true
	}
	scaled := (s.model.Objective(x) - s.model.Offset) / s.costUnit
	return s.step == 0 && scaled-bound <= tolerance.LeafShare*s.magnitude(x)/s.costUnit+tolerance.StrayFloor
}

// offer cleans x, keeps it if it is the best solution so far, and reports whether it is feasible.
func (s *search) offer(x []float64) bool {
	s.model.Clean(x)
	s.work += int64(2*len(s.model.Value) + 4*len(x))
	if !s.model.Feasible(x) {
		return false
	}
	if objective := s.model.Objective(x); (objective-s.model.Offset)/s.costUnit <= s.worthwhile {
		s.found.X, s.found.Objective = x, objective
		s.record(objective, x)
	}
	return true
}

// exploreBlindly goes on where rounding error leaves a node's LP in doubt, as with coefficients of 10⁹
// that differ by 1. It splits any integer, down to single points, which need no LP.
func (s *search) exploreBlindly() bool {
	if s.hull.Lower != nil {
		return false
	}
	for _, j := range s.active {
		if !s.integer[j] || s.lower[j] == s.upper[j] {
			continue
		}
		if math.IsInf(s.upper[j]-s.lower[j], 0) {
			return false
		}
		limit := min(max(math.Round(s.x[j]), s.lower[j]), s.upper[j]-1)
		down, up := branch{variable: j, limit: limit}, branch{variable: j, up: true, limit: limit + 1}
		return !math.IsNaN(limit) && s.exploreBoth(&down, &up, math.Inf(-1))
	}
	if !slices.Equal(s.lower[:s.n], s.upper[:s.n]) {
		return false
	}
	x := slices.Clone(s.lower[:s.n])
	for j := range x {
		x[j] *= s.unit[j]
	}
	s.offer(x)
	return true
}

// tighten narrows the integers whose reduced costs show that they cannot move far, and retires the
// variables that are fixed.
func (s *search) tighten(bound float64) {
	room := s.cutoff() - bound
	active := s.active[:0]
	for _, j := range s.active {
		status := s.status[j]
		if status == lp.Basic {
			active = append(active, j)
			continue
		}
		rate := s.reduced[j]
		if status == lp.AtUpper {
			rate = -rate
		}
		rate -= s.reducedError
		if span := s.upper[j] - s.lower[j]; s.integer[j] && rate > tolerance.Pivot && rate*span > room && status != lp.AtZero {
			steps := math.Floor(room / rate)
			if s.excludes(bound + rate*(steps+1)) {
				if status == lp.AtLower {
					s.upper[j] = s.lower[j] + steps
				} else {
					s.lower[j] = s.upper[j] - steps
				}
			}
		}
		if s.lower[j] < s.upper[j] {
			active = append(active, j)
		} else if s.x[j] != 0 {
			s.retire(j)
		}
	}
	s.work += int64(4 * len(s.active))
	s.active = active
}

func (s *search) retire(j int32) {
	index, value := s.columns.line(j)
	for at, i := range index {
		term := value[at] * s.x[j]
		s.retiredLoad[i] += term
		s.retiredSize[i] += math.Abs(term)
	}
	s.retiredCost += s.cost[j] * s.x[j]
}
