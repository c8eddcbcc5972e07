package hypersparse

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/lu"
)

// There are two ways to follow a change of costs.
const (
	// primalFirst finds the optimum under the old bounds, for which the basis is still feasible, and
	// leaves only the change of bounds to the dual method. It suits most models.
	primalFirst = iota
	// dualAlone moves the variables that improve to their other bounds, and mends the rows by the dual
	// method, which passes many bounds in one pivot.
	dualAlone
)

const (
	// retryEvery is how often the method that has cost more gets another try.
	retryEvery = 16
	// fixedShare is the work of any solve, as a number of improving variables.
	fixedShare = 10
)

// methods chooses between them by the work that each has taken for each variable that improved at the start.
type methods struct {
	work, improving [2]float64
	choices         int
	// The primal method's iterations, and the variables that they took from one bound to the other.
	iterations, flips int
	before            []byte // the statuses at the start of its run
}

// trial is one use of a method.
type trial struct {
	method, improving int
	workBefore        int64
}

func (m *methods) choose() int {
	m.choices++
	// A try can cost twenty times the primal method, so it takes a sign that passing bounds is much of the work.
	const flipShare = 2
	if m.improving[primalFirst] == 0 || flipShare*m.flips <= m.iterations {
		return primalFirst
	}
	best := primalFirst
	if m.improving[dualAlone] == 0 || m.work[dualAlone]/m.improving[dualAlone] < m.work[primalFirst]/m.improving[primalFirst] {
		best = dualAlone
	}
	if m.choices%retryEvery == 0 {
		return dualAlone - best
	}
	return best
}

func (m *methods) learn(t trial, f *lu.Factors) {
	m.work[t.method] += float64(f.Work - t.workBefore)
	m.improving[t.method] += float64(t.improving + fixedShare)
}

// followCosts takes the new costs at the optimum for the old ones.
func (s *Solver) followCosts() trial {
	// The dual method is tried only where at most this share of the improving variables lack another bound.
	const unboundedShare = 4
	t, unbounded := trial{workBefore: s.factors.Work}, 0
	s.earlier = append(s.earlier[:0], s.reduced...)
	if s.boundsShifted && s.fitsNewBounds() {
		s.restoreBounds()
		s.refreshValues()
	}
	s.restoreCosts()
	s.refreshPrices()
	for j := range int32(len(s.status)) {
		if !s.improves(j) {
			continue
		}
		t.improving++
		if math.IsInf(s.working.upper[j]-s.working.lower[j], 0) {
			unbounded++
		}
	}
	if unboundedShare*unbounded < t.improving {
		t.method = s.methods.choose()
	}
	if t.method == dualAlone {
		s.restoreBounds()
		s.makeDualFeasible()
		s.dual()
	} else if t.improving > 0 {
		s.primalCountingFlips()
	}
	s.earlier = s.earlier[:0]
	return t
}

// fitsNewBounds reports whether the vertex is one under the new bounds too, as when a tie-break narrows
// them to the optimal face. The old ones would then only lead astray.
func (s *Solver) fitsNewBounds() bool {
	for j, status := range s.status {
		lower, upper, value := s.given.lower[j], s.given.upper[j], s.x[j]
		atBound := status == lp.Basic || status == lp.AtZero || math.Abs(value-lower) <= s.primalSlack || math.Abs(value-upper) <= s.primalSlack
		if !atBound || s.isInfeasible(basic{value: value, lower: lower, upper: upper}) {
			return false
		}
	}
	return true
}

func (s *Solver) primalCountingFlips() {
	m, pivots := &s.methods, s.Pivots
	m.before = append(m.before[:0], s.status...)
	s.primal()
	m.iterations += s.Pivots - pivots
	for j, status := range s.status {
		if status != lp.Basic && status == lp.AtUpper-m.before[j] {
			m.flips++
		}
	}
}
