package lp

import (
	"fmt"
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// Validate reports a number that no solver can be given. HiGHS calls a model with a NaN cost optimal.
func (m *Model) Validate() error {
	if !finite(m.Offset) {
		return fmt.Errorf("the objective's constant is %v", m.Offset)
	}
	for j, cost := range m.Cost {
		if !finite(cost) {
			return fmt.Errorf("the cost of variable number %d is %v", j+1, cost)
		}
		if math.IsNaN(m.Lower[j]) || math.IsNaN(m.Upper[j]) {
			return fmt.Errorf("a bound of variable number %d is NaN", j+1)
		}
	}
	for i := range m.RowLower {
		if math.IsNaN(m.RowLower[i]) || math.IsNaN(m.RowUpper[i]) {
			return fmt.Errorf("a bound of row number %d is NaN", i+1)
		}
	}
	for k, value := range m.Value {
		if !finite(value) {
			return fmt.Errorf("a coefficient of variable number %d is %v", m.Index[k]+1, value)
		}
	}
	return nil
}

// Feasible reports whether x satisfies every bound and row, with whole values for the integers.
func (m *Model) Feasible(x []float64) bool {
	if len(x) != len(m.Cost) {
		return false
	}
	for j, value := range x {
		if !finite(value) || m.Integer[j] && value != math.Trunc(value) {
			return false
		}
		if miss := excess(m.Lower[j], value, m.Upper[j]); miss > 0 && miss > tolerance.RowMiss+shareOfSize(whole(value))*math.Abs(value) {
			return false
		}
	}
	for i := range m.RowLower {
		if !m.RowHolds(i, x) {
			return false
		}
	}
	return true
}

// RowHolds reports whether x satisfies row i.
func (m *Model) RowHolds(i int, x []float64) bool {
	activity := m.Activity(i, x)
	miss := excess(m.RowLower[i], activity, m.RowUpper[i])
	return finite(activity) && (miss == 0 || miss <= m.RowSlack(i, x))
}

// Activity evaluates row i at x.
func (m *Model) Activity(i int, x []float64) float64 {
	index, value := m.Row(i)
	sum := 0.0
	for k, j := range index {
		sum += float64(value[k] * x[j])
	}
	return sum
}

// LargestInRow returns the size of row i's largest coefficient.
func (m *Model) LargestInRow(i int) float64 {
	_, value := m.Row(i)
	largest := 0.0
	for _, a := range value {
		if size := math.Abs(a); size > largest {
			largest = size
		}
	}
	return largest
}

// RowSlack is by how much row i may miss a bound at x.
func (m *Model) RowSlack(i int, x []float64) float64 {
	index, value := m.Row(i)
	size, exact := 0.0, true
	for k, j := range index {
		size += math.Abs(value[k] * x[j])
		exact = exact && (x[j] == 0 || value[k] == 0 || whole(x[j]) && whole(value[k]))
	}
	return m.Lenience(i) + shareOfSize(exact)*size
}

// Lenience is by how much row i may be missed, whatever the size of its terms.
func (m *Model) Lenience(i int) float64 {
	if unit := m.LargestInRow(i); unit > 0 && unit < 1 {
		return tolerance.RowMiss * unit
	}
	return tolerance.RowMiss
}

func shareOfSize(exact bool) float64 {
	if exact {
		return tolerance.Roundoff
	}
	return tolerance.RowMissShare
}

// Clean rounds the integers in x, and moves values that are beyond a bound, or within noise of a
// bound or of zero, onto it.
func (m *Model) Clean(x []float64) {
	for j, value := range x {
		lower, upper := m.Lower[j], m.Upper[j]
		switch {
		case m.Integer[j]:
			value = math.Round(value)
		case value <= lower || isNoise(value-lower, lower):
			value = lower
		case value >= upper || isNoise(upper-value, upper):
			value = upper
		case isNoise(math.Abs(value), 0):
			value = 0
		}
		if value == 0 {
			value = 0 // not -0
		}
		x[j] = value
	}
}

func isNoise(distance, from float64) bool {
	return finite(from) && distance <= tolerance.Snap+tolerance.Roundoff*math.Abs(from)
}

// Range returns the bounds of variable j, moved inwards to whole numbers if it is an integer.
func (m *Model) Range(j int) (lower, upper float64) {
	if !m.Integer[j] {
		return m.Lower[j], m.Upper[j]
	}
	return math.Ceil(m.Lower[j] - tolerance.RowMiss), math.Floor(m.Upper[j] + tolerance.RowMiss)
}

// Empty reports whether no number lies between two bounds, rounding error aside.
func Empty(lower, upper float64) bool {
	if math.IsInf(lower, 1) || math.IsInf(upper, -1) {
		return true
	}
	return lower > upper && !isNoise(lower-upper, 4*lower)
}

func excess(lower, value, upper float64) float64 {
	switch {
	case value < lower:
		return lower - value
	case value > upper:
		return value - upper
	}
	return 0
}

// PowerOfTwo rounds a positive number down to a power of two, by which a model can be scaled without error.
func PowerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(min(x, math.MaxFloat64))
	return math.Ldexp(0.5, exponent)
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func whole(x float64) bool { return x == math.Trunc(x) }
