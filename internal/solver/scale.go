package solver

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// HiGHS's tolerances are absolute, so it treats a row or an objective of small numbers as noise, and
// cannot meet them on one of large numbers. All factors here are powers of two, which lose nothing.
const (
	comfortableCost = 0x1p13 // small costs are scaled up until the largest reaches this
	largestCost     = 0x1p20 // large costs are scaled down to this, while the smallest stays above 1
	largestEntry    = 0x1p40 // HiGHS refuses coefficients from 1e15, and takes costs from 1e20 as infinite
	largestActivity = 0x1p20 // at this size a tolerance of 1e-7 is well above rounding error
)

// scaled is a model as HiGHS is given it.
type scaled struct {
	*Model
	costFactor float64
	rowFactor  []float64 // nil if all are 1
}

// scale returns a well-scaled view of m. With shrink, it also scales down rows with large bounds,
// which loosens them within what the check of a solution allows.
func scale(m *Model, shrink bool) scaled {
	view := *m
	s := scaled{Model: &view, costFactor: costFactor(m.Cost)}
	if s.costFactor != 1 {
		view.Cost, view.Offset = slices.Clone(m.Cost), m.Offset*s.costFactor
		multiply(view.Cost, s.costFactor)
	}
	for i := range m.RowLower {
		factor := rowFactor(m, i, shrink)
		if factor == 1 {
			continue
		}
		if s.rowFactor == nil {
			s.rowFactor = slices.Repeat([]float64{1}, len(m.RowLower))
			view.RowLower, view.RowUpper, view.Value = slices.Clone(m.RowLower), slices.Clone(m.RowUpper), slices.Clone(m.Value)
		}
		s.rowFactor[i] = factor
		view.RowLower[i] *= factor
		view.RowUpper[i] *= factor
		_, value := view.Row(i)
		multiply(value, factor)
	}
	return s
}

// unscalePrices turns the scaled model's row prices into the original's.
func (s scaled) unscalePrices(prices []float64) {
	multiply(prices, 1/s.costFactor)
	if s.rowFactor != nil {
		for i := range prices {
			prices[i] *= s.rowFactor[i]
		}
	}
}

func costFactor(costs []float64) float64 {
	smallest, largest := math.Inf(1), 0.0
	for _, cost := range costs {
		if size := math.Abs(cost); size > 0 {
			smallest, largest = min(smallest, size), max(largest, size)
		}
	}
	switch {
	case largest == 0:
		return 1
	case largest > largestCost:
		return lp.PowerOfTwo(min(1, max(largestCost/largest, 1/smallest), largestEntry/largest))
	}
	return lp.PowerOfTwo(max(1, min(2/smallest, comfortableCost/largest)))
}

func rowFactor(m *Model, i int, shrink bool) float64 {
	largest, factor := m.LargestInRow(i), 1.0
	switch {
	case largest == 0:
		return 1
	case largest < 0.5:
		factor = 1 / largest
	case largest > largestEntry:
		factor = largestEntry / largest
	}
	if shrink {
		for _, bound := range []float64{m.RowLower[i], m.RowUpper[i]} {
			if !math.IsInf(bound, 0) {
				factor = min(factor, max(largestActivity/math.Abs(bound), 1/(largest*largestActivity)))
			}
		}
	}
	return lp.PowerOfTwo(factor)
}

func multiply(values []float64, factor float64) {
	for k := range values {
		values[k] *= factor
	}
}
