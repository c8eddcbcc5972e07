// Package hypersparse solves a series of large LPs with one matrix, each from the basis of the last.
//
// It is the bounded primal and dual revised simplex method, built so that a pivot costs only as much
// as the nonzeros that it touches (Hall and McKinnon, 2005). The factors live on from
// one LP to the next, and a basis that is still optimal costs two solves with them. It needs a good
// basis to start from, may give up, and leaves it to the caller to check what it claims. Effort is
// counted in operations, never in time, so results do not depend on the machine's load.
package hypersparse

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/lu"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// Status is what a solve claims.
type Status uint8

// The statuses.
const (
	Undecided Status = iota // out of pivots, stopped, unbounded, or in numerical trouble
	Optimal
	Infeasible
)

// Limits end a solve early.
type Limits struct {
	Pivots int
	// Stop is asked now and then.
	Stop func() bool
}

// Solver holds the scaled problem min c·x with Ax + s = 0 and bounds on x and s, at one of its bases.
// Variables 0 to n−1 are x, and variable n+i is s of row i.
type Solver struct {
	// Pivots counts the iterations of all solves.
	Pivots int

	m, n          int
	rows, columns lp.Matrix
	unit          []float64 // a variable's own value is its scaled value times this
	costUnit      float64

	// given are the LP's numbers. The working ones differ from them while they are shifted or perturbed.
	given, working              numbers
	costsShifted, boundsShifted bool

	status []byte
	// direction is the way in which a nonbasic variable can move: 1 up, -1 down, 0 not at all, or eitherWay.
	direction          []int8
	x, reduced, weight []float64
	// earlier holds the reduced costs under the last LP's costs, while the primal method moves on from those.
	earlier []float64
	price   []float64 // by row
	basics  []basic   // by position
	factors *lu.Factors
	movable movable
	wear    wear
	// These say that the values or prices were computed from the matrix, with no pivot since.
	freshValues, freshPrices bool
	// solved says that the basis is the optimum of the last LP.
	solved                 bool
	primalSlack, dualSlack float64

	methods  methods
	limits   Limits
	deadline int // in Pivots
	scratch
}

const eitherWay = 2

type numbers struct {
	cost, lower, upper []float64
}

// basic is the variable at one position of the basis.
type basic struct {
	value, lower, upper float64
	weight              float64 // in dual pricing
}

// scratch holds the vectors of one iteration.
type scratch struct {
	column, row, extra lu.Vector
	// pivotRow is the leaving row of B⁻¹ times each column that can enter.
	pivotRow []lp.Entry
	sums     []float64
	touched  []uint64
	// candidates are the positions that may be infeasible in the dual method, and the variables that
	// may improve in the primal.
	candidates  []int32
	listed      []bool
	breakpoints []breakpoint
	wanted      []int32
}

// New scales a model's matrix. SetBasis comes next.
func New(model *lp.Model) *Solver {
	m, n := len(model.RowLower), len(model.Cost)
	each := func() []float64 { return make([]float64, n+m) }
	s := &Solver{
		m: m, n: n, given: numbers{each(), each(), each()}, working: numbers{each(), each(), each()},
		status: make([]byte, n+m), direction: make([]int8, n+m), x: each(), reduced: each(), weight: each(), price: make([]float64, m),
	}
	s.movable.included = make([]bool, n+m)
	s.scaleMatrix(model)
	updates := mostUpdates(m)
	s.factors = lu.New(&s.rows, &s.columns, updates)
	s.scratch = scratch{
		column: s.factors.NewVector(), row: s.factors.NewVector(), extra: s.factors.NewVector(),
		pivotRow: make([]lp.Entry, 0, n+m), sums: make([]float64, n+m), touched: make([]uint64, (n+m+63)/64), listed: make([]bool, n+m+updates),
	}
	return s
}

// Work counts the operations of all solves.
func (s *Solver) Work() int64 { return s.factors.Work }

// Solve minimises an LP that has the solver's matrix, and bounds that leave every variable and row a value.
func (s *Solver) Solve(model *lp.Model, limits Limits) Status {
	// Each round removes the shifts of the one before, which leaves few pivots, and most often none.
	const mostRounds = 12
	s.limits, s.deadline = limits, s.Pivots+limits.Pivots
	costsChanged := s.load(model)
	if costsChanged && s.solved {
		tried := s.followCosts()
		defer s.methods.learn(tried, s.factors)
	}
	s.solved = false
	for range mostRounds {
		s.restoreCosts()
		s.restoreBounds()
		s.refreshValues()
		s.refreshPrices()
		var result verdict
		switch {
		case slices.ContainsFunc(s.basics, s.isInfeasible):
			s.makeDualFeasible()
			result = s.dual()
			if result == finished && s.costsShifted {
				s.restoreCosts()
				s.refreshPrices()
				result = s.primal()
			}
		case s.canImprove():
			result = s.primal()
		default:
			s.solved = true
			return Optimal
		}
		switch result {
		case infeasible:
			return Infeasible
		case stuck:
			return Undecided
		}
	}
	return Undecided
}

// verdict is how a run of the primal or the dual method ended.
type verdict uint8

const (
	finished verdict = iota
	infeasible
	disturbed // the basis had to be mended, so the run cannot go on
	stuck
)

func (s *Solver) mustStop() bool {
	const askEvery = 64
	return s.Pivots >= s.deadline || s.Pivots%askEvery == 0 && s.limits.Stop != nil && s.limits.Stop()
}

// Vertex returns the optimum in the model's units, with the noise around bounds and zero removed.
func (s *Solver) Vertex() lp.Vertex {
	v := lp.Vertex{X: make([]float64, s.n), Reduced: make([]float64, s.n), RowPrice: make([]float64, s.m), Basis: s.Basis()}
	noise := tolerance.Snap + (s.primalSlack-tolerance.Primal)/100
	for position, j := range s.factors.Head {
		if j == lu.Retired {
			continue
		}
		switch b := &s.basics[position]; {
		case b.value-b.lower <= noise:
			s.x[j] = b.lower
		case b.upper-b.value <= noise:
			s.x[j] = b.upper
		case math.Abs(b.value) <= noise:
			s.x[j] = 0
		default:
			s.x[j] = b.value
		}
	}
	for j := range v.X {
		v.X[j] = s.x[j] * s.unit[j]
		if reduced := s.reduced[j]; math.Abs(reduced) > tolerance.SparseNegligible {
			v.Reduced[j] = reduced * s.costUnit / s.unit[j]
		}
	}
	for i, price := range s.price {
		if math.Abs(price) > tolerance.SparseNegligible {
			v.RowPrice[i] = price * s.costUnit / s.unit[s.n+i]
		}
	}
	return v
}

// Ray returns, after Infeasible, the rows' multipliers that should prove it, signed as prices.
func (s *Solver) Ray() []float64 {
	ray := make([]float64, s.m)
	for _, position := range s.row.Index {
		i := s.factors.RowAt[position]
		ray[i] = s.row.Value[position] / s.unit[s.n+int(i)]
	}
	return ray
}
