package simplex

import (
	"math"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/testkit/lpgen"
)

// The models are degenerate, with free, fixed and ranged variables and rows.
func TestSeriesAgreeWithHiGHSAndTheirDuals(t *testing.T) {
	ends, givenUp := lpgen.Tally{}, 0
	for seed := range 400 {
		r := lpgen.Seeded(seed)
		size := []int{4, 12, 30, 70}[seed%4]
		next := lpgen.Scenarios(r, lpgen.Sparse(r, size, 1+r.IntN(size)))
		var series Linear
		for range 5 {
			m := next()
			vertex, status := series.Solve(m, nil)
			want := lpgen.Solve(m)
			ends[want.Status]++
			switch {
			case status == Optimal:
				lpgen.RequireOptimum(t, seed, m, vertex, want)
			case status == Infeasible && want.Status != highs.Infeasible:
				t.Fatalf("seed %d: infeasible, and HiGHS ends in %v", seed, want.Status)
			case status == Undecided && want.Status != highs.Unbounded:
				givenUp++
			}
		}
	}
	ends.RequireEveryEnd(t)
	if givenUp > 10 {
		t.Errorf("it gave up on %d of 2,000 models that are not unbounded", givenUp)
	}
}

// Beale's example makes the textbook method cycle.
func TestBealesExampleEnds(t *testing.T) {
	inf := math.Inf(1)
	m := &lp.Model{
		Cost: []float64{-0.75, 150, -0.02, 6}, Lower: make([]float64, 4), Upper: []float64{inf, inf, 1, inf}, Integer: make([]bool, 4),
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{0, 0},
		Start: []int32{0, 4, 8}, Index: []int32{0, 1, 2, 3, 0, 1, 2, 3}, Value: []float64{0.25, -60, -0.04, 9, 0.5, -90, -0.02, 3},
	}
	if vertex, status := new(Linear).Solve(m, nil); status != Optimal || math.Abs(m.Objective(vertex.X)+0.05) > 1e-12 {
		t.Errorf("got %v at %v", status, vertex.X)
	}
}

// enumerated tries every value of the integers from one on, and has HiGHS solve what is left.
func enumerated(m *lp.Model, from int) float64 {
	if !m.Integer[from] {
		leaf := m.Clone()
		clear(leaf.Integer)
		switch out := lpgen.Solve(leaf); out.Status {
		case highs.Optimal:
			return m.Objective(out.X)
		case highs.Unbounded:
			return math.Inf(-1)
		}
		return math.Inf(1)
	}
	best, part := math.Inf(1), m.Clone()
	for value := m.Lower[from]; value <= m.Upper[from]; value++ {
		part.Lower[from], part.Upper[from] = value, value
		best = min(best, enumerated(part, from+1))
	}
	return best
}

func TestMixedSearchesAgreeWithEnumeration(t *testing.T) {
	decided := map[Status]int{}
	for seed := range 200 {
		r := lpgen.Seeded(seed)
		m := lpgen.Scenarios(r, lpgen.Sparse(r, 7, 3+r.IntN(6)))()
		for j := range 3 {
			m.Integer[j], m.Lower[j], m.Upper[j] = true, 0, 2
		}
		found, want := Search(m, nil, generous), enumerated(m, 0)
		decided[found.Status]++
		if found.Status == Optimal && !(math.Abs(found.Objective-want) < 1e-7) || found.Status == Infeasible && !math.IsInf(want, 1) {
			t.Fatalf("seed %d: got %+v, want %v", seed, found, want)
		}
	}
	if decided[Optimal] < 100 || decided[Infeasible] == 0 {
		t.Errorf("the searches ended as %v", decided)
	}
}
