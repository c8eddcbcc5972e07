package solver

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/presolve"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// solveLP solves a valid model without integers.
func (j *job) solveLP(m *Model, basis []byte) Result {
	if slices.Equal(m.Lower, m.Upper) {
		if result, ok := certified(m, slices.Clone(m.Lower), make([]float64, len(m.RowLower))); ok {
			return result
		}
		return infeasible()
	}
	if !slices.ContainsFunc(m.Value, func(a float64) bool { return a != 0 }) {
		return solveByBounds(m)
	}
	if basis == nil {
		basis = j.firstBasis
	}
	j.firstBasis = nil
	if len(basis) != len(m.Cost)+len(m.RowLower) {
		basis = nil
	}
	quick := j.largeLP
	if !j.isLarge(m) {
		quick, basis = j.quickLP, presolve.Unmarked(basis)
	}
	if result, ok := quick(m, basis); ok {
		return result
	}
	doubted, measured := false, false
	for _, a := range j.linearLadder(m, basis) {
		out, end := j.run(m, a)
		if end != nil {
			return *end
		}
		switch out.Status {
		case highs.Optimal:
			if result, ok := certified(m, out.X, out.RowDual); ok {
				j.basis, j.lastCost = out.Basis, append(j.lastCost[:0], m.Cost...)
				return result
			}
		case highs.Infeasible:
			// It takes two attempts that agree, the later one without presolve.
			if doubted && a.options.NoPresolve {
				return infeasible()
			}
			doubted = true
		case highs.Unbounded:
			if a.options.NoPresolve {
				if result, ok := j.unboundedOrInfeasible(m); ok {
					return result
				}
			}
		case highs.TimeLimit:
			return timedOut()
		case highs.Unknown:
			// HiGHS often gives up on a badly scaled model that is plainly infeasible.
			if !measured && j.violates(m) {
				return infeasible()
			}
			measured = true
		}
	}
	if !measured && j.violates(m) {
		return infeasible()
	}
	return unverified()
}

func (j *job) linearLadder(m *Model, basis []byte) []attempt {
	// No sound run comes near this many iterations, so one that cycles ends without a clock.
	base := highs.Options{Dual: tolerance.HighsDual, Iterations: int32(min(1e5+100*float64(len(m.Cost)+len(m.RowLower)), math.MaxInt32))}
	direct := base
	direct.NoPresolve = true
	tight := direct
	tight.Primal, tight.Dual = tolerance.HighsTight, tolerance.HighsDual/10
	primal, interior := direct, direct
	primal.PrimalSimplex, interior.InteriorPoint = true, true

	var ladder []attempt
	switch {
	case j.settings.Mode == Audit:
		ladder = append(ladder, attempt{options: direct})
	// With a basis HiGHS skips presolve, which on a large model gains more than a basis that has failed us.
	case j.settings.Mode == Fast && !j.isLarge(m) && (basis != nil || len(j.lastCost) == len(m.Cost)):
		warm := base
		warm.PrimalSimplex = basis == nil && !slices.Equal(j.lastCost, m.Cost)
		ladder = append(ladder, attempt{options: warm, warm: true, basis: basis})
	default:
		ladder = append(ladder, attempt{options: base})
	}
	return append(ladder,
		attempt{options: direct, shrink: true}, attempt{options: base}, attempt{options: direct},
		attempt{options: tight}, attempt{options: primal}, attempt{options: interior})
}

// certified cleans a claimed optimum, and reports whether it is feasible and the prices prove it.
func certified(m *Model, x, rowPrice []float64) (Result, bool) {
	if len(x) != len(m.Cost) || len(rowPrice) != len(m.RowLower) {
		return Result{}, false
	}
	m.Clean(x)
	if !m.Feasible(x) {
		return Result{}, false
	}
	prices, ok := m.Certify(x, rowPrice)
	return Result{X: x, Objective: m.Objective(x), RowDual: prices.Row, ColDual: prices.Column}, ok
}

// solveByBounds solves a model whose rows, if it has any, are empty.
func solveByBounds(m *Model) Result {
	x, unbounded := make([]float64, len(m.Cost)), false
	for i := range m.RowLower {
		if !m.RowHolds(i, x) {
			return infeasible()
		}
	}
	for k, cost := range m.Cost {
		if cost > 0 {
			x[k] = m.Lower[k]
		} else if cost < 0 {
			x[k] = m.Upper[k]
		}
		unbounded = unbounded || math.IsInf(x[k], 0)
	}
	if unbounded {
		return ended(Unbounded, "the objective can be improved without limit")
	}
	result, _ := certified(m, x, make([]float64, len(m.RowLower)))
	return result
}
