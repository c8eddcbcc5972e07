// Package lpgen draws LPs for the solvers' property tests, and solves them independently.
package lpgen

import (
	"math"
	"math/rand/v2"
	"runtime"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/models"
)

// Seeded returns the random source of one round.
func Seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func between(r *rand.Rand, low, high int) float64 { return float64(low + r.IntN(high-low+1)) }

// Sparse draws a feasible LP of small whole numbers, so it is often degenerate. It has free, fixed and
// boxed variables; empty, singleton, short and long rows; and equations, ranges and free rows.
func Sparse(r *rand.Rand, variables, rows int) *lp.Model {
	p, point := &models.Problem{}, make([]float64, variables)
	var cost models.Expr
	for j := range point {
		point[j] = between(r, 0, 2)
		lower, upper := drawBounds(r, point[j])
		p.AddVariable("", lower, upper)
		// Most costs point to a bound that exists, so that most models have an optimum.
		price := between(r, -4, 4)
		if wrongWay := price > 0 && math.IsInf(lower, 0) || price < 0 && math.IsInf(upper, 0); wrongWay && r.IntN(variables) > 2 {
			price = 0
		}
		cost.Add(j, price)
	}
	for range rows {
		var row models.Expr
		for range []int{0, 1, 1, 2, 2, 2, 3, 3, 4, 6, variables / 2}[r.IntN(11)] {
			row.Add(r.IntN(variables), between(r, -3, 4))
		}
		lower, upper := drawBounds(r, row.Value(point))
		p.AddRow("", lower, row, upper)
	}
	m := lp.FromProblem(p)
	m.SetObjective(cost, 1)
	return m
}

func drawBounds(r *rand.Rand, around float64) (lower, upper float64) {
	lower, upper = around-between(r, 0, 2), around+between(r, 0, 4)
	switch r.IntN(12) {
	case 0, 1:
		return around, around
	case 2, 3, 4, 5:
		return lower, math.Inf(1)
	case 6, 7:
		return math.Inf(-1), upper
	case 8:
		return math.Inf(-1), math.Inf(1)
	}
	return lower, upper
}

// Scenarios returns a function that draws variants of a model, in which the same few costs, bounds
// and right-hand sides move. Some are infeasible or unbounded.
func Scenarios(r *rand.Rand, base *lp.Model) func() *lp.Model {
	costs, bounds, rows := r.Perm(len(base.Cost)), r.Perm(len(base.Cost)), r.Perm(len(base.RowLower))
	some := func(all []int) []int { return all[:r.IntN(2+len(all)/6)%(len(all)+1)] }
	costs, bounds, rows = some(costs), some(bounds), some(rows)
	return func() *lp.Model {
		m := base.Clone()
		shift := func() float64 { return between(r, -1, 1) * between(r, 0, 2) / 4 }
		for _, j := range costs {
			m.Cost[j] += 4 * shift()
		}
		for _, j := range bounds {
			m.Upper[j] = max(m.Lower[j], m.Upper[j]+shift())
		}
		for _, i := range rows {
			by := shift()
			m.RowLower[i], m.RowUpper[i] = m.RowLower[i]+by, m.RowUpper[i]+by
		}
		return m
	}
}

// Solve is a cold solve by HiGHS in this process, without presolve. Unbounded means just that.
func Solve(m *lp.Model) highs.Outcome {
	out := run(m)
	if out.Status == highs.Optimal {
		return out
	}
	feasibility := m.Clone()
	clear(feasibility.Cost)
	if run(feasibility).Status == highs.Optimal {
		return highs.Outcome{Status: highs.Unbounded}
	}
	return highs.Outcome{Status: highs.Infeasible}
}

func run(m *lp.Model) highs.Outcome {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	h := highs.New()
	defer h.Close()
	if h.Load(m) != nil {
		return highs.Outcome{}
	}
	return h.Run(highs.Options{NoPresolve: true})
}

// SlackBasis is the basis in which every row is basic.
func SlackBasis(m *lp.Model) []byte {
	basis := make([]byte, len(m.Cost)+len(m.RowLower))
	for k := len(m.Cost); k < len(basis); k++ {
		basis[k] = lp.Basic
	}
	return basis
}

// DualBound is the value of the dual at row prices, which no solution can be below. It is computed
// here, apart from the checks of package lp.
func DualBound(m *lp.Model, rowPrice []float64) float64 {
	const noise = 1e-9
	bound, reduced := m.Offset, append([]float64(nil), m.Cost...)
	add := func(price, lower, upper float64) {
		if price > noise {
			bound += price * lower
		} else if price < -noise {
			bound += price * upper
		}
	}
	for i, price := range rowPrice {
		add(price, m.RowLower[i], m.RowUpper[i])
		index, value := m.Row(i)
		for at, j := range index {
			reduced[j] -= price * value[at]
		}
	}
	for j, price := range reduced {
		add(price, m.Lower[j], m.Upper[j])
	}
	return bound
}
