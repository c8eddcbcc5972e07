package hypersparse

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// stalling is the number of pivots in a row without progress after which ties are broken by perturbation.
const stalling = 50

func (s *Solver) isInfeasible(b basic) bool {
	return b.value < b.lower-s.primalSlack || b.value > b.upper+s.primalSlack
}

// makeDualFeasible moves each improving variable to its other bound. If it has none, it gets a cost at which it stays.
func (s *Solver) makeDualFeasible() {
	for j := range int32(len(s.status)) {
		switch {
		case !s.improves(j):
		case s.working.upper[j]-s.working.lower[j] <= math.MaxFloat64:
			s.place(j, lp.AtUpper-s.status[j])
			s.freshValues = false
		case s.direction[j] == eitherWay:
			s.shiftCost(j, 0)
		default:
			s.shiftCost(j, float64(s.direction[j])*perturbation(j))
		}
	}
	s.refreshValues()
}

// shiftCost changes a nonbasic variable's cost so that it has a given reduced cost.
func (s *Solver) shiftCost(j int32, reduced float64) {
	s.working.cost[j] += reduced - s.reduced[j]
	s.reduced[j], s.costsShifted = reduced, true
}

func (s *Solver) perturbCosts() {
	for j, direction := range s.direction {
		if (direction == 1 || direction == -1) && math.Abs(s.reduced[j]) < tolerance.Perturbation {
			s.shiftCost(int32(j), float64(direction)*perturbation(int32(j)))
		}
	}
}

// dual runs the dual simplex method with Devex pricing, from a basis whose reduced costs have the right signs.
func (s *Solver) dual() verdict {
	s.listInfeasible()
	// Fresh weights suit the short way from a neighbour's optimum better than old ones, or exact ones.
	s.resetRowWeights()
	for idle, doubted := 0, false; ; {
		if doubted || s.isWorn() {
			if !s.refactorise() {
				return disturbed
			}
			s.listInfeasible()
		}
		position, excess := s.chooseLeaving()
		if position < 0 {
			return finished
		}
		if s.mustStop() {
			return stuck
		}
		s.computePivotRow(position)
		entering, flips := s.longStep(excess)
		if entering.size == 0 {
			return s.noEntering(excess)
		}
		s.factors.Column(&s.column, entering.variable)
		doubted = !pivotIsSound(entering.alpha, s.column.Value[position])
		if doubted && s.factors.Updates() == 0 {
			return stuck
		} else if doubted {
			continue
		}
		if entering.step < 0 {
			s.shiftCost(entering.variable, 0)
		}
		s.flip(flips)
		s.dualPivot(position, entering.variable, excess)
		idle++
		if entering.step*entering.size > s.dualSlack {
			idle = 0
		} else if idle == stalling {
			s.perturbCosts()
			idle = 0
		}
	}
}

// noEntering leaves the proof of infeasibility in row, signed as prices.
func (s *Solver) noEntering(excess float64) verdict {
	const clearly = 1000 // times the tolerance
	if !s.freshValues && math.Abs(excess) < clearly*s.primalSlack {
		// The excess may be no more than the error that the pivots have left.
		return disturbed
	}
	for _, position := range s.row.Index {
		s.row.Value[position] *= math.Copysign(1, excess)
	}
	return infeasible
}

func (s *Solver) listInfeasible() {
	s.clearCandidates()
	for position, b := range s.basics {
		if s.isInfeasible(b) {
			s.list(int32(position))
		}
	}
}

// chooseLeaving returns the position that is most infeasible for its weight, or -1, and by how much
// it is above its upper bound or, if negative, below its lower one.
func (s *Solver) chooseLeaving() (position int32, excess float64) {
	position = -1
	best, kept := 0.0, s.candidates[:0]
	for _, k := range s.candidates {
		b := &s.basics[k]
		miss := b.value - b.upper
		if !(miss > s.primalSlack) {
			miss = b.value - b.lower
			if !(miss < -s.primalSlack) {
				s.listed[k] = false
				continue
			}
		}
		kept = append(kept, k)
		if miss*miss > best*b.weight {
			position, excess, best = k, miss, miss*miss/b.weight
		}
	}
	s.factors.Work += int64(2 * len(s.candidates))
	s.candidates = kept
	return position, excess
}

// flip moves variables to their other bound.
func (s *Solver) flip(flips []breakpoint) {
	if len(flips) == 0 {
		return
	}
	s.extra.Clear()
	for _, point := range flips {
		j := point.variable
		before := s.x[j]
		s.place(j, lp.AtUpper-s.status[j])
		s.factors.AddColumn(&s.extra, j, s.x[j]-before)
	}
	s.factors.Solve(&s.extra)
	for _, k := range s.extra.Index {
		b := &s.basics[k]
		b.value -= s.extra.Value[k]
		if s.isInfeasible(*b) {
			s.list(k)
		}
	}
}

// dualPivot moves the basic variables and updates their Devex weights.
func (s *Solver) dualPivot(position, entering int32, excess float64) {
	leaving, pivot := s.basics[position], s.column.Value[position]
	bound, leavesAt := leaving.lower, lp.AtLower
	if excess > 0 {
		bound, leavesAt = leaving.upper, lp.AtUpper
	}
	step, reference := (leaving.value-bound)/pivot, leaving.weight/(pivot*pivot)
	for _, k := range s.column.Index {
		b, alpha := &s.basics[k], s.column.Value[k]
		b.value -= step * alpha
		if weight := alpha * alpha * reference; weight > b.weight {
			b.weight = weight
		}
		if s.isInfeasible(*b) {
			s.list(k)
		}
	}
	s.factors.Work += int64(3 * len(s.column.Index))
	added := s.exchange(position, entering, s.x[entering]+step, leavesAt)
	s.basics[added].weight = max(reference, 1)
	s.list(added)
	if reference > mostWeight {
		s.resetRowWeights()
	}
}

func (s *Solver) resetRowWeights() {
	for k := range s.basics {
		s.basics[k].weight = 1
	}
}
