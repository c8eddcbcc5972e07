package design

import (
	"cmp"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mathext"
)

// correlatedDraws mixes the normal scores of the copula's members, scenario by scenario.
// The other parameters keep the draws that they would have without it.
func correlatedDraws(independent draws, c *copula) draws {
	return func(scenario int64, parameter int) float64 {
		row, isMember := slices.BinarySearch(c.members, parameter)
		if !isMember {
			return independent(scenario, parameter)
		}
		score := 0.0
		for j, weight := range c.mixing[row] {
			if weight != 0 {
				score += float64(weight * mathext.NormalQuantile(independent(scenario, c.members[j])))
			}
		}
		return insideUnit(standardBelow(score))
	}
}

// Reordering a Latin hypercube holds all its members' scores, and every worker does it once.
// Beyond these sizes the scores are only mixed, which keeps the margins but not one draw in each stratum.
const (
	maxReorderedCells = 16 << 20
	maxReorderingWork = 2 << 30
)

// correlated returns the hypercube's draws with the copula's correlations.
func (l *latinHypercube) correlated(c *copula) draws {
	members := int64(len(c.members))
	if cells := l.size * members; cells > maxReorderedCells || cells*members > maxReorderingWork {
		return correlatedDraws(l.draw, c)
	}
	strata := sync.OnceValue(func() [][]int32 { return l.imanConover(c) })
	return func(scenario int64, parameter int) float64 {
		member, isMember := slices.BinarySearch(c.members, parameter)
		if !isMember {
			return l.draw(scenario, parameter)
		}
		return l.within(uint64(strata()[member][scenario]), scenario, parameter)
	}
}

// imanConover returns each member's stratum in each scenario, by Iman and Conover's method (1982):
// the strata are put in the order of normal scores that have exactly the wanted correlations.
func (l *latinHypercube) imanConover(c *copula) [][]int32 {
	scores := make([][]float64, len(c.members))
	for i, member := range c.members {
		scores[i] = make([]float64, l.size)
		for scenario := range scores[i] {
			stratum := l.orders[member].permute(uint64(scenario), uint64(l.size))
			scores[i][scenario] = mathext.NormalQuantile((float64(stratum) + 0.5) / float64(l.size))
		}
	}
	removeChanceCorrelation(scores)
	strata, mixed, order := make([][]int32, len(scores)), make([]float64, l.size), make([]int32, l.size)
	for i, weights := range c.mixing {
		clear(mixed)
		for j, weight := range weights {
			addScaled(mixed, weight, scores[j])
		}
		for scenario := range order {
			order[scenario] = int32(scenario)
		}
		slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(mixed[a], mixed[b]), cmp.Compare(a, b)) })
		strata[i] = make([]int32, l.size)
		for stratum, scenario := range order {
			strata[i][scenario] = int32(stratum)
		}
	}
	return strata
}

// removeChanceCorrelation makes columns of mean 0 and equal length orthogonal, if they are independent.
func removeChanceCorrelation(columns [][]float64) {
	length := dot(columns[0], columns[0])
	if len(columns[0]) <= len(columns) {
		return
	}
	found := identity(len(columns))
	for i, row := range found {
		for j := range i {
			row[j] = dot(columns[i], columns[j]) / length
		}
	}
	factor := cholesky(found)
	if factor == nil || slices.ContainsFunc(factor, func(row []float64) bool { return row[len(row)-1] == 0 }) {
		return
	}
	for i, row := range factor {
		for j := range i {
			addScaled(columns[i], -row[j], columns[j])
		}
		for at := range columns[i] {
			columns[i][at] /= row[i]
		}
	}
}

func addScaled(to []float64, factor float64, values []float64) {
	for i, value := range values {
		to[i] += float64(factor * value)
	}
}
