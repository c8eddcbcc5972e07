package sweep_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

// plants is a fixed-charge problem: x0, x1, … open plants, whose flows y0, y1, … meet one demand.
// For given plants the best flows are greedy, so brute force can solve it.
type plants struct {
	*toy
	capacities []float64
	demand     float64
}

func newPlants(seed uint64, size float64) *plants {
	p := &plants{toy: newToy(seed)}
	p.variables, p.upper, p.rows = 5+p.IntN(3), 1, nil
	p.capacities, p.demand = scaled(p.vector(2, 9), size), size*float64(5+p.IntN(6))
	return p
}

func flows(coefs []float64) string { return strings.ReplaceAll(linear(coefs), "x", "y") }

func (p *plants) model() string {
	rows := fmt.Sprintf(" demand: %s = %g\n", flows(p.vector(1, 1)), p.demand)
	for j, capacity := range p.capacities {
		rows += fmt.Sprintf(" room%d: y%[1]d - %g x%[1]d <= 0\n", j, capacity)
	}
	return p.lp(p.variables, rows, "")
}

// fill returns the flows of least cost, and then of least tie-break, or nil if the plants are too small.
func (p *plants) fill(open, costs, tieBreak []float64) []float64 {
	order := make([]int, p.variables)
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(costs[a], costs[b]), cmp.Compare(tieBreak[a], tieBreak[b]))
	})
	y, left := make([]float64, p.variables), p.demand
	for _, j := range order {
		y[j] = min(left, open[j]*p.capacities[j])
		left -= y[j]
	}
	if left > 0 {
		return nil
	}
	return y
}

// The sizes are powers of two, so that brute force is exact.
var plantSizes = []float64{1, 0x1p-7, 0x1p20}

func TestExactMixedFrontierAgreesWithBruteForce(t *testing.T) {
	seeds(t, 18, func(t *testing.T, seed uint64) {
		size := plantSizes[seed%3]
		p := newPlants(seed, size)
		o, costs, continuous := p.objectives(2+int(seed%2), 1), p.vector(1, 4), int(seed/2%2)
		o.signs[continuous] = 1
		measures := strings.Replace(o.measures(), fmt.Sprintf("f%d: \"", continuous), fmt.Sprintf("f%d: \"%s + ", continuous, flows(scaled(costs, 1/size))), 1)
		out := sweeptest.Run(t, writeStudy(t, p.model(), measures+o.frontier("exact")), sweep.Options{Plain: seed%5 == 4, Audit: 2})
		expectCleanAudit(t, out)

		var solutions [][]float64
		for _, open := range p.solutions() {
			if y := p.fill(open, costs, costs); y != nil {
				solutions = append(solutions, append(open, dot(costs, y)/size))
			}
		}
		o.coefs[continuous] = append(o.coefs[continuous], 1)
		expectSet(t, o.unscaled(out.Table("frontier")), o.nondominated(solutions), 1e-9)
		if !out.Frontiers[0].Complete {
			t.Errorf("not complete: %s", out.Frontiers[0].Reason)
		}
	})
}

func TestMixedBilevelAgreesWithBruteForce(t *testing.T) {
	seeds(t, 18, func(t *testing.T, seed uint64) {
		size, sign := plantSizes[seed%3], float64(1-2*int(seed%2))
		p := newPlants(seed, size)
		charges, costs, harms := scaled(p.vector(0, 3), size), p.vector(1, 3), p.vector(-3, 3)
		study := fmt.Sprintf(`analysis:
  kind: bilevel
  ties: %s
  leader: {minimize: "%s - tax y0", choose: {tax: {range: {from: -2, to: 2, step: 0.5}}}}
  follower: {minimize: "%s + %s + tax y0"}`, []string{"optimistic", "pessimistic"}[seed%2], flows(harms), linear(charges), flows(costs))
		out := sweeptest.Run(t, writeStudy(t, p.model(), study), sweep.Options{Audit: 2})
		expectCleanAudit(t, out)
		for _, r := range out.Table("results") {
			taxed, tieBreak := slices.Clone(costs), scaled(harms, sign)
			taxed[0], tieBreak[0] = taxed[0]+r.Number("tax"), tieBreak[0]-sign*r.Number("tax")
			best := []float64{math.Inf(1), 0}
			for _, open := range p.solutions() {
				if y := p.fill(open, taxed, tieBreak); y != nil {
					best = slices.MinFunc([][]float64{best, {dot(charges, open) + dot(taxed, y), dot(tieBreak, y)}}, slices.Compare)
				}
			}
			expectRows(t, []row{r}, row{"follower_objective": best[0], "objective": sign * best[1]})
		}
	})
}
