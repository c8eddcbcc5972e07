package hypersparse

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/lu"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// improves reports whether moving a variable off its bound lowers the objective.
func (s *Solver) improves(j int32) bool {
	direction, reduced := s.direction[j], s.reduced[j]
	return float64(direction)*reduced < -s.dualSlack || direction == eitherWay && reduced > s.dualSlack
}

func (s *Solver) canImprove() bool {
	for j := range int32(len(s.status)) {
		if s.improves(j) {
			return true
		}
	}
	return false
}

// primal runs the primal simplex method with Devex pricing (Harris, 1973), from a feasible basis.
func (s *Solver) primal() verdict {
	s.clearCandidates()
	for j := range int32(len(s.status)) {
		s.weight[j] = 1
		if s.improves(j) {
			s.list(j)
		}
	}
	for idle, doubted := 0, false; ; {
		if (doubted || s.isWorn()) && !s.refactorise() {
			return disturbed
		}
		entering := s.chooseEntering()
		if entering < 0 {
			return finished
		}
		if s.mustStop() {
			return stuck
		}
		direction := -math.Copysign(1, s.reduced[entering])
		s.factors.Column(&s.column, entering)
		position, step := s.firstToBlock(direction)
		if span := s.working.upper[entering] - s.working.lower[entering]; span <= step {
			if math.IsInf(span, 0) && s.freshPrices {
				return stuck
			} else if math.IsInf(span, 0) {
				// The reduced cost is most often only the error that pivots have left. If not, it comes back when refreshed.
				s.reduced[entering] = 0
				continue
			}
			s.moveBasics(direction * span)
			s.place(entering, lp.AtUpper-s.status[entering])
			s.Pivots++
			continue
		}
		s.computePivotRow(position)
		doubted = !pivotIsSound(s.productWithRow(entering), s.column.Value[position])
		if doubted && s.factors.Updates() == 0 {
			return stuck
		} else if doubted {
			continue
		}
		s.primalPivot(position, entering, direction, step)
		idle++
		if step > s.primalSlack {
			idle = 0
		} else if idle == stalling {
			s.perturbBounds()
			idle = 0
		}
	}
}

// mostWeight starts the weights afresh. They only grow, and in the end would favour mere rounding error.
const mostWeight = 1e6

// leastShareOfWay leaves the choice to Devex among variables that improve from the start.
const leastShareOfWay = 0.003

// chooseEntering reads a list that is kept complete, which spares each iteration a pass over all
// variables. After a change of costs it favours those that would start to improve first on the way
// from the old costs to the new, as the parametric method does, which saves up to a third of the pivots.
func (s *Solver) chooseEntering() int32 {
	entering, best, kept := int32(-1), 0.0, s.candidates[:0]
	for _, j := range s.candidates {
		if !s.improves(j) {
			s.listed[j] = false
			continue
		}
		kept = append(kept, j)
		gain, weight := s.reduced[j]*s.reduced[j], s.weight[j]
		if len(s.earlier) > 0 {
			before := math.Abs(s.earlier[j])
			share := before/(before+math.Abs(s.reduced[j])) + leastShareOfWay
			weight *= share * share
		}
		if gain > best*weight || entering < 0 {
			entering, best = j, gain/weight
		}
	}
	s.factors.Work += int64(3 * len(s.candidates))
	s.candidates = kept
	return entering
}

// firstToBlock is Harris's ratio test: of the basic variables that reach a bound within tolerance of
// the first, the one with the largest pivot. The step is infinite if none does.
func (s *Solver) firstToBlock(direction float64) (position int32, step float64) {
	points, reach, slack := s.breakpoints[:0], math.MaxFloat64, s.primalSlack/2
	basics, column := s.basics, s.column.Value[:len(s.basics)]
	for _, k := range s.column.Index {
		b, rate := &basics[k], direction*column[k]
		// Nearly all are still within their bounds at the reach so far, so this branch is well predicted.
		if there := b.value - reach*rate; there >= b.lower && there <= b.upper {
			continue
		}
		room, size := b.value-b.lower, rate
		if rate < 0 {
			room, size = b.upper-b.value, -rate
		}
		if size > tolerance.Pivot && room <= math.MaxFloat64 {
			reach = min(reach, max(room+slack, 0)/size)
			points = append(points, breakpoint{step: room / size, size: size, variable: k})
		}
	}
	s.breakpoints = points
	s.factors.Work += int64(4 * len(s.column.Index))
	position, step = -1, math.Inf(1)
	largest := 0.0
	for _, point := range points {
		if point.step <= reach && point.size > largest {
			position, step, largest = point.variable, max(point.step, 0), point.size
		}
	}
	return position, step
}

func (s *Solver) moveBasics(step float64) {
	if step == 0 {
		return
	}
	basics, column := s.basics, s.column.Value[:len(s.basics)]
	for _, k := range s.column.Index {
		basics[k].value -= step * column[k]
	}
	s.freshValues = false
}

func (s *Solver) primalPivot(position, entering int32, direction, step float64) {
	leaving, pivot, leavesAt := s.factors.Head[position], s.column.Value[position], lp.AtLower
	if direction*pivot < 0 {
		leavesAt = lp.AtUpper
	}
	s.moveBasics(direction * step)
	// A variable that leaves from beyond its bound takes the bound along, or the rows would not hold.
	if b := s.basics[position]; b.value < b.lower-tolerance.Snap && leavesAt == lp.AtLower && step == 0 {
		s.working.lower[leaving], s.boundsShifted = b.value, true
	} else if b.value > b.upper+tolerance.Snap && leavesAt == lp.AtUpper && step == 0 {
		s.working.upper[leaving], s.boundsShifted = b.value, true
	}
	reference := s.weight[entering] / (pivot * pivot)
	if len(s.earlier) > 0 {
		theta := s.earlier[entering] / pivot
		for _, e := range s.pivotRow {
			s.earlier[e.Index] -= theta * e.Value
		}
		s.earlier[leaving] = -theta
	}
	s.exchange(position, entering, s.x[entering]+direction*step, leavesAt)
	for _, e := range s.pivotRow {
		if weight := e.Value * e.Value * reference; weight > s.weight[e.Index] {
			s.weight[e.Index] = weight
		}
		if s.improves(e.Index) {
			s.list(e.Index)
		}
	}
	s.weight[leaving] = max(reference, 1)
	if reference > mostWeight {
		for j := range s.weight {
			s.weight[j] = 1
		}
	}
}

// perturbBounds gives a little room to the basic variables that are at a bound.
func (s *Solver) perturbBounds() {
	for position, j := range s.factors.Head {
		b := &s.basics[position]
		if j == lu.Retired || b.lower == b.upper {
			continue
		}
		room := perturbation(j) * (1 + math.Abs(b.value))
		if b.value-b.lower < s.primalSlack {
			b.lower = b.value - room
		} else if b.upper-b.value < s.primalSlack {
			b.upper = b.value + room
		}
		s.working.lower[j], s.working.upper[j] = b.lower, b.upper
	}
	s.boundsShifted = true
}
