package lp

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// Refutes reports whether multipliers of the rows prove that the model has no solution, even with
// every row missed by what the check of a solution allows (Farkas's lemma). They are signed as prices.
func (m *Model) Refutes(multipliers []float64) bool {
	for i, y := range multipliers {
		if y != 0 && m.LargestInRow(i) == 0 && excess(m.RowLower[i], 0, m.RowUpper[i]) > tolerance.RowMiss {
			return true
		}
	}
	m.dropPriceNoise(multipliers)
	combined, sizes := make([]float64, len(m.Cost)), make([]float64, len(m.Cost))
	shortfall, margin := 0.0, 0.0
	for i, y := range multipliers {
		if y == 0 {
			continue
		}
		term := y * m.RowLower[i]
		if y < 0 {
			term = y * m.RowUpper[i]
		}
		shortfall, margin = shortfall+term, margin+math.Abs(y)*m.Lenience(i)+tolerance.RowMissShare*math.Abs(term)
		index, value := m.Row(i)
		for at, j := range index {
			combined[j] += y * value[at]
			sizes[j] += math.Abs(y * value[at])
		}
	}
	for j, coefficient := range combined {
		bound := m.Upper[j]
		if coefficient < 0 {
			bound = m.Lower[j]
		}
		if finite(bound) {
			shortfall, margin = shortfall-coefficient*bound, margin+tolerance.RowMissShare*math.Abs(coefficient*bound)+tolerance.ProofShare*sizes[j]*math.Abs(bound)
		} else if math.Abs(coefficient) > tolerance.ReducedCostNoise*sizes[j] {
			return false
		}
	}
	return shortfall > margin
}
