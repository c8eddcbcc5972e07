package simplex

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

const (
	// Above these sizes, iterations that pass over every row lose to HiGHS's.
	mostRows    = 3000
	mostEntries = 200_000
	// mostLinearWork keeps an LP, which cannot be interrupted, to a fraction of a second.
	mostLinearWork = 1e8
)

// Suits reports whether a model is small enough to be worth trying.
func Suits(m *lp.Model) bool {
	return len(m.RowLower) <= mostRows && len(m.Value)+len(m.Cost) <= mostEntries
}

// Status is what a solve has established.
type Status uint8

// The statuses.
const (
	Undecided Status = iota // the model is for another solver
	Optimal
	Infeasible
)

// Linear solves a series of LPs, each from the basis of an earlier one. The zero value is ready.
type Linear struct {
	matrix  lp.Model // the rows that the tableau was built from
	tableau *tableau
	library library
}

// Solve minimises a model without integers, starting from basis if that is not nil.
func (l *Linear) Solve(m *lp.Model, basis []byte) (lp.Vertex, Status) {
	if l.tableau == nil || !l.holds(m) {
		if basis == nil {
			basis = l.carriedBasis(m)
		}
		l.matrix.CopyFrom(m)
		l.tableau = newTableau(m)
		l.library = library{}
	}
	t := l.tableau
	t.work, t.budget = 0, linearBudget(m)
	t.setCostsAndBounds(m)
	if nearest := l.library.nearest(m); basis == nil {
		basis = nearest
	}
	if basis != nil && (t.fresh.generation == 0 || !slices.Equal(basis, t.status)) {
		t.adopt(basis)
	}
	switch t.optimize() {
	case optimal:
		vertex := lp.Vertex{X: t.solution(), RowPrice: make([]float64, t.m), Basis: slices.Clone(t.status)}
		for i := range t.m {
			vertex.RowPrice[i] = t.rowPrice(i)
		}
		l.library.add(vertex)
		return vertex, Optimal
	case infeasible:
		return lp.Vertex{}, Infeasible
	}
	l.tableau = nil
	return lp.Vertex{}, Undecided
}

// linearBudget is the work allowed for one LP: about what HiGHS would need, so that a miss costs little.
func linearBudget(m *lp.Model) int64 { return min(1e5+2000*int64(len(m.Value)), mostLinearWork) }

// Warm reports whether a basis is kept from the last solve.
func (l *Linear) Warm() bool { return l.tableau != nil }

func (l *Linear) holds(m *lp.Model) bool {
	return len(m.Cost) == len(l.matrix.Cost) && m.SameMatrix(&l.matrix)
}

// carriedBasis extends or cuts the last basis to a model of the same variables. For any other model
// it is the basis of the rows' own variables.
func (l *Linear) carriedBasis(m *lp.Model) []byte {
	basis := slackBasis(m)
	if l.tableau != nil && l.tableau.n == len(m.Cost) {
		copy(basis, l.tableau.status[:len(m.Cost)+m.SharedRows(&l.matrix)])
	}
	return basis
}

func slackBasis(m *lp.Model) []byte {
	return slices.Concat(make([]byte, len(m.Cost)), slices.Repeat([]byte{lp.Basic}, len(m.RowLower)))
}

// optimize solves from the current basis, whatever has happened to the costs and bounds. It ends
// only on values and prices that were optimal when freshly corrected.
func (t *tableau) optimize() verdict {
	const mostRounds = 8
	clear(t.price)
	for round := range mostRounds {
		for _, j := range t.active {
			if t.status[j] != lp.Basic {
				t.place(j, t.status[j])
			} else if round == 0 {
				t.x[j] = 0
			}
		}
		t.correctValues()
		t.correctPrices()
		var result verdict
		if position, _ := t.mostInfeasible(); position >= 0 {
			t.makeDualFeasible()
			result = t.dual(math.Inf(1))
		} else if slices.ContainsFunc(t.active, t.improves) {
			result = t.primal()
		} else if round > 0 {
			return optimal
		}
		if result == infeasible || result == stuck {
			return result
		}
		if result == unsound {
			t.refactorise()
		}
	}
	return stuck
}

// makeDualFeasible moves each improving variable to its other bound. If it has none, it pretends a
// cost at which the variable stays; the next correction of the prices ends the pretence.
func (t *tableau) makeDualFeasible() {
	moved := false
	for _, j := range t.active {
		if !t.improves(j) {
			continue
		}
		switch {
		case t.upper[j]-t.lower[j] <= math.MaxFloat64:
			t.place(j, lp.AtUpper-t.status[j])
			moved = true
		case t.status[j] == lp.AtZero:
			t.reduced[j] = 0
		default:
			// Small and unequal, since ties in the ratio test make the method stall.
			t.reduced[j] = math.Copysign(tolerance.Perturbation*(1+float64(j*37%101)/101), -t.reduced[j])
		}
	}
	if moved {
		t.correctValues()
	}
}
