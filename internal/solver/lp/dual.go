package lp

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// Prices are the dual solution of an LP: the objective's change per unit increase of the bound that
// binds. They are positive at a lower bound, negative at an upper one, and otherwise exactly zero.
type Prices struct {
	Row, Column []float64
}

// Certify reports whether the row prices prove that the feasible point x is optimal, integers taken
// as continuous. It cleans rowPrice in place, and derives the columns' prices from it.
func (m *Model) Certify(x, rowPrice []float64) (Prices, bool) {
	unit := m.dropPriceNoise(rowPrice)
	reduced, size := m.reducedCosts(rowPrice)
	scale, largestCost := 0.0, 0.0
	for j, cost := range m.Cost {
		scale += math.Abs(cost * x[j])
		if c := math.Abs(cost); c > largestCost {
			largestCost = c
		}
	}
	stray := tolerance.StrayPrice * tolerance.StrayPrice * max(unit, largestCost)

	gap := 0.0
	for j, price := range reduced {
		if math.Abs(price) <= tolerance.ReducedCostNoise*size[j]+tolerance.PriceNoise*unit {
			reduced[j] = 0
			continue
		}
		distance := distanceToPricedBound(price, m.Lower[j], x[j], m.Upper[j])
		if distance == 0 {
			continue
		}
		reduced[j] = 0
		if finite(distance) {
			gap += math.Abs(price) * distance
		} else if !(math.Abs(price) <= tolerance.StrayPrice*size[j]+stray) {
			return Prices{}, false
		}
	}
	for i, price := range rowPrice {
		if price == 0 {
			continue
		}
		distance := distanceToPricedBound(price, m.RowLower[i], m.Activity(i, x), m.RowUpper[i])
		if distance <= tolerance.Snap*tolerance.Snap || distance <= m.RowSlack(i, x) {
			continue
		}
		rowPrice[i] = 0
		if finite(distance) {
			gap += math.Abs(price) * distance
		} else if !(math.Abs(price)*m.LargestInRow(i) <= tolerance.RowMissShare*max(unit, largestCost)) {
			return Prices{}, false
		}
	}
	return Prices{Row: rowPrice, Column: reduced}, gap <= tolerance.DualityGap*scale+tolerance.RowMissShare*min(1, largestCost)
}

// dropPriceNoise zeroes the prices that are rounding error, and returns the size of the largest
// price term.
func (m *Model) dropPriceNoise(rowPrice []float64) float64 {
	term, unit := make([]float64, len(rowPrice)), 0.0
	for i, price := range rowPrice {
		if price != 0 {
			term[i] = math.Abs(price) * m.LargestInRow(i)
			unit = max(unit, term[i])
		}
	}
	// Where every price is noise, the largest is no measure of it.
	allNoise := unit > 0 && unit <= tolerance.PriceNoise*m.leastCost()
	for i := range rowPrice {
		if allNoise || term[i] <= tolerance.PriceNoise*unit {
			rowPrice[i] = 0
		}
	}
	return unit
}

// leastCost is the size of the smallest cost that is not zero, or 0 if all are.
func (m *Model) leastCost() (least float64) {
	for _, cost := range m.Cost {
		if size := math.Abs(cost); size > 0 && (least == 0 || size < least) {
			least = size
		}
	}
	return least
}

// reducedCosts returns c − Aᵀy, and for each the sum of its terms' sizes.
func (m *Model) reducedCosts(rowPrice []float64) (reduced, size []float64) {
	reduced, size = make([]float64, len(m.Cost)), make([]float64, len(m.Cost))
	for j, cost := range m.Cost {
		reduced[j], size[j] = cost, math.Abs(cost)
	}
	for i, price := range rowPrice {
		if price == 0 {
			continue
		}
		index, value := m.Row(i)
		for k, j := range index {
			term := float64(value[k] * price)
			reduced[j] -= term
			size[j] += math.Abs(term)
		}
	}
	return reduced, size
}

func distanceToPricedBound(price, lower, value, upper float64) float64 {
	if price > 0 {
		return value - lower
	}
	return upper - value
}
