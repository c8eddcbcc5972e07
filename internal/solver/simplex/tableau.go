// Package simplex solves small LPs and MILPs in this process, where a call of HiGHS would cost far
// more than the solving. It is the bounded primal and dual simplex method on a sparse LU
// factorisation, with a depth-first branch and bound on top.
//
// It may give up, but is built not to be wrong: a bound or an infeasibility counts only when the
// row prices prove it on the model's own data, which holds whatever error the factors have gathered.
// All effort is counted in operations, never in time, so results do not depend on the machine's load.
package simplex

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// sparse is a matrix by rows or by columns.
type sparse struct {
	start, index []int32
	value        []float64
}

func (s *sparse) line(k int32) ([]int32, []float64) {
	from, to := s.start[k], s.start[k+1]
	return s.index[from:to], s.value[from:to]
}

func (s *sparse) dot(k int32, with []float64) float64 {
	index, value := s.line(k)
	sum := 0.0
	for at, a := range value {
		sum += a * with[index[at]]
	}
	return sum
}

// size is the sum of the sizes of dot's terms.
func (s *sparse) size(k int32, with []float64) float64 {
	index, value := s.line(k)
	sum := 0.0
	for at, a := range value {
		sum += math.Abs(a * with[index[at]])
	}
	return sum
}

func (s *sparse) addTo(sum []float64, k int32, factor float64) {
	index, value := s.line(k)
	for at, a := range value {
		sum[index[at]] += a * factor
	}
}

// tableau is the scaled problem min c·x with r − Ax = 0 and bounds on x and r, at one of its bases.
// Variables 0 to n−1 are x, and variable n+i is r of row i.
type tableau struct {
	m, n          int
	rows, columns sparse
	unit          []float64 // a variable's own value is its scaled value times this
	costUnit      float64
	// lenience is by how much HiGHS would let each row be missed. A model that is infeasible by less
	// is left to HiGHS, so that both give the same verdict.
	lenience []float64

	cost, lower, upper []float64
	status             []byte
	head               []int32 // the basic variable at each position
	factors            factors
	fresh              freshFactors
	x, reduced, price  []float64
	reducedError       float64 // the most rounding error in a reduced cost of the last proven bound
	objective          float64
	slack              float64 // the primal tolerance at the size of x

	// active lists the variables in play. The search retires fixed ones into these sums.
	active      []int32
	retiredLoad []float64 // their terms of each row
	retiredSize []float64 // and the sizes of those
	retiredCost float64

	work, budget int64 // in multiplications, roughly
	columnWork   int   // of a product with a mean column

	scratch
}

// scratch holds the vectors of one iteration.
type scratch struct {
	column            []float64 // B⁻¹ times the entering column
	columnIndex       []int32
	rho               []float64 // the leaving row of B⁻¹
	rhoIndex          []int32
	alpha             []float64 // rho times each column that alphaIndex lists
	alphaIndex        []int32
	marked            []bool
	residual          []float64
	weight            []float64 // Devex reference weights
	breakpoints       []breakpoint
	improving, wanted []int32
	listed            []bool
}

// newTableau scales the model's matrix. Costs and bounds are set apart, and then a basis.
func newTableau(model *lp.Model) *tableau {
	m, n := len(model.RowLower), len(model.Cost)
	pool := make([]float64, 7*(n+m)+7*m)
	take := func(size int) (part []float64) {
		part, pool = pool[:size:size], pool[size:]
		return part
	}
	t := &tableau{
		m: m, n: n, unit: units(model), lenience: take(m),
		cost: take(n + m), lower: take(n + m), upper: take(n + m), x: take(n + m), reduced: take(n + m), price: take(m),
		status: make([]byte, n+m), head: make([]int32, m), factors: newFactors(m, n+m),
		active: make([]int32, n+m), retiredLoad: take(m), retiredSize: take(m),
		scratch: scratch{
			column: take(m), rho: take(m), residual: take(m), alpha: take(n + m), weight: take(n + m),
			marked: make([]bool, n+m), listed: make([]bool, n+m),
		},
	}
	for j := range t.active {
		t.active[j] = int32(j)
	}
	t.copyRows(model)
	t.columns = transpose(&t.rows, n+m)
	t.columnWork = 2 + len(t.rows.value)/max(1, n+m)
	return t
}

func (t *tableau) copyRows(model *lp.Model) {
	entries := len(model.Value) + t.m
	t.rows = sparse{start: make([]int32, 1, t.m+1), index: make([]int32, 0, entries), value: make([]float64, 0, entries)}
	for i := range t.m {
		index, value := model.Row(i)
		factor := 1 / t.unit[t.n+i]
		for at, j := range index {
			if value[at] != 0 {
				t.rows.index, t.rows.value = append(t.rows.index, j), append(t.rows.value, -value[at]*t.unit[j]*factor)
			}
		}
		t.rows.index, t.rows.value = append(t.rows.index, int32(t.n+i)), append(t.rows.value, 1)
		t.rows.start = append(t.rows.start, int32(len(t.rows.index)))
		t.lenience[i] = model.Lenience(i) * factor
	}
}

func transpose(s *sparse, lines int) sparse {
	out := sparse{start: make([]int32, lines+2), index: make([]int32, len(s.index)), value: make([]float64, len(s.value))}
	for _, k := range s.index {
		out.start[k+2]++
	}
	for k := 2; k < len(out.start); k++ {
		out.start[k] += out.start[k-1]
	}
	for i := range int32(len(s.start) - 1) {
		index, value := s.line(i)
		for at, k := range index {
			to := out.start[k+1]
			out.index[to], out.value[to] = i, value[at]
			out.start[k+1]++
		}
	}
	out.start = out.start[:lines+1]
	return out
}

// units returns powers of two for the variables and then the rows, which bring the coefficients near 1.
// Integers keep the unit 1.
func units(model *lp.Model) []float64 {
	n := len(model.Cost)
	unit := make([]float64, n+len(model.RowLower))
	for j := range unit {
		unit[j] = 1
	}
	largest := make([]float64, n)
	for i := range model.RowLower {
		if size := model.LargestInRow(i); size > 0 {
			unit[n+i] = lp.PowerOfTwo(size)
		}
		index, value := model.Row(i)
		for at, j := range index {
			if size := math.Abs(value[at]) / unit[n+i]; size > largest[j] {
				largest[j] = size
			}
		}
	}
	for j, size := range largest {
		if size > 0 && !model.Integer[j] {
			unit[j] = 1 / lp.PowerOfTwo(size)
		}
	}
	return unit
}

func (t *tableau) setCostsAndBounds(model *lp.Model) {
	largest := 0.0
	for j, cost := range model.Cost {
		unit := t.unit[j]
		t.cost[j], t.lower[j], t.upper[j] = cost*unit, model.Lower[j]/unit, model.Upper[j]/unit
		if size := math.Abs(t.cost[j]); size > largest {
			largest = size
		}
	}
	for i := range t.m {
		j := t.n + i
		t.lower[j], t.upper[j] = model.RowLower[i]/t.unit[j], model.RowUpper[i]/t.unit[j]
	}
	t.costUnit = 1
	if largest > 0 {
		t.costUnit = lp.PowerOfTwo(largest)
	}
	factor := 1 / t.costUnit
	for j := range t.n {
		t.cost[j] *= factor
	}
}

// rowPrice returns the price of row i in the model's units.
func (t *tableau) rowPrice(i int) float64 { return -t.price[i] * t.costUnit / t.unit[t.n+i] }

// solution returns x in the model's units, with noise around the bounds removed.
func (t *tableau) solution() []float64 {
	x := make([]float64, t.n)
	noise := t.slack - tolerance.Primal
	for j := range x {
		value := t.x[j]
		switch {
		case math.Abs(value-t.lower[j]) <= noise/10:
			value = t.lower[j]
		case math.Abs(value-t.upper[j]) <= noise/10:
			value = t.upper[j]
		}
		x[j] = value * t.unit[j]
	}
	return x
}
