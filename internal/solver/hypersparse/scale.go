package hypersparse

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// scalingPasses of geometric scaling get nearly all that there is to gain.
const scalingPasses = 3

// scaleMatrix chooses powers of two for the variables and rows that bring the coefficients near 1.
func (s *Solver) scaleMatrix(model *lp.Model) {
	s.rows = lp.Matrix{Start: make([]int32, 1, s.m+1), Entries: make([]lp.Entry, 0, len(model.Value))}
	for i := range s.m {
		index, value := model.Row(i)
		for at, j := range index {
			if value[at] != 0 {
				s.rows.Entries = append(s.rows.Entries, lp.Entry{Index: j, Value: value[at]})
			}
		}
		s.rows.Start = append(s.rows.Start, int32(len(s.rows.Entries)))
	}
	s.columns = s.rows.Transposed(s.n)
	s.unit = slices.Repeat([]float64{1}, s.n+s.m)
	columnFactor, rowFactor := s.unit[:s.n], s.unit[s.n:]
	for range scalingPasses {
		balance(&s.rows, columnFactor, rowFactor, true)
		balance(&s.columns, rowFactor, columnFactor, true)
	}
	balance(&s.rows, columnFactor, rowFactor, false)
	for k, factor := range s.unit {
		s.unit[k] = lp.PowerOfTwo(factor * math.Sqrt2)
	}
	multiply(&s.rows, rowFactor, columnFactor)
	multiply(&s.columns, columnFactor, rowFactor)
	for i, factor := range rowFactor {
		rowFactor[i] = 1 / factor
	}
}

// balance sets each line's factor so that its largest entry is 1, or else its geometric middle.
func balance(a *lp.Matrix, across, factors []float64, geometric bool) {
	// An entry this far below its line's largest is all but noise, and must not drag the others from 1.
	const widestRange = 1 << 16
	for k := range factors {
		least, most := math.Inf(1), 0.0
		for _, e := range a.Line(int32(k)) {
			size := math.Abs(e.Value) * across[e.Index]
			if size < least {
				least = size
			}
			if size > most {
				most = size
			}
		}
		if most > 0 && geometric {
			factors[k] = 1 / math.Sqrt(max(least, most/widestRange)*most)
		} else if most > 0 {
			factors[k] = 1 / most
		}
	}
}

func multiply(a *lp.Matrix, own, across []float64) {
	for k, factor := range own {
		line := a.Line(int32(k))
		for at := range line {
			line[at].Value *= factor * across[line[at].Index]
		}
	}
}

// load scales an LP's numbers into the given ones, and reports whether its costs differ from the last LP's.
func (s *Solver) load(model *lp.Model) (costsChanged bool) {
	unit := s.typicalCost(model.Cost)
	// A unit that follows every small change would make the same cost another.
	const drift = 8
	if !(unit <= s.costUnit*drift && unit >= s.costUnit/drift) {
		s.costUnit = unit
	}
	g, perCost := &s.given, 1/s.costUnit
	setBounds := func(j int, lower, upper float64) {
		if lower, upper = lower/s.unit[j], max(lower, upper)/s.unit[j]; lower != g.lower[j] || upper != g.upper[j] {
			g.lower[j], g.upper[j], s.boundsShifted = lower, upper, true
		}
	}
	for j, cost := range model.Cost {
		if scaled := cost * s.unit[j] * perCost; scaled != g.cost[j] {
			g.cost[j], costsChanged = scaled, true
		}
		setBounds(j, model.Lower[j], model.Upper[j])
	}
	for i := range s.m {
		setBounds(s.n+i, -model.RowUpper[i], -model.RowLower[i])
	}
	s.costsShifted = s.costsShifted || costsChanged
	return costsChanged
}

// typicalCost is near the geometric mean of the scaled costs. The largest would not do: it is often a
// penalty, beside which the costs that matter would be noise.
func (s *Solver) typicalCost(costs []float64) float64 {
	const exponentShift, exponentBias = 52, 1023
	// Beyond this many times the unit, a cost's own rounding would pass the dual tolerance.
	const widestRange = 16
	sum, count, largest := 0, 0, 0
	for j, cost := range costs {
		if cost != 0 {
			exponent := int(math.Float64bits(math.Abs(cost*s.unit[j])) >> exponentShift)
			sum, count, largest = sum+exponent, count+1, max(largest, exponent)
		}
	}
	if count == 0 {
		return 1
	}
	return math.Ldexp(1, max(sum/count, largest-widestRange)-exponentBias)
}
