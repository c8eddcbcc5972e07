package lpgen

import (
	"bytes"
	"math"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// RequireOptimum fails unless a vertex is feasible, as good as HiGHS's, proven by its own prices, and has a whole basis.
func RequireOptimum(t testing.TB, seed int, m *lp.Model, got lp.Vertex, want highs.Outcome) {
	t.Helper()
	const allowed = 1e-6
	if want.Status != highs.Optimal || !m.Feasible(got.X) {
		t.Fatalf("seed %d: HiGHS ends in %v, and the solution is %v\nmodel %+v", seed, want.Status, got.X, m)
	}
	optimum := m.Objective(want.X)
	for name, value := range map[string]float64{"the objective": m.Objective(got.X), "the dual's value": DualBound(m, got.RowPrice)} {
		if !(math.Abs(value-optimum) <= allowed*(1+math.Abs(optimum))) {
			t.Fatalf("seed %d: %s is %v, want %v\nmodel %+v", seed, name, value, optimum, m)
		}
	}
	if basic := bytes.Count(got.Basis, []byte{lp.Basic}); basic != len(m.RowLower) {
		t.Fatalf("seed %d: %d are basic for %d rows", seed, basic, len(m.RowLower))
	}
}

// Tally counts the ways in which a test's models end.
type Tally map[highs.Status]int

// RequireEveryEnd fails unless the models included optimal, infeasible and unbounded ones.
func (tally Tally) RequireEveryEnd(t testing.TB) {
	t.Helper()
	if tally[highs.Optimal] == 0 || tally[highs.Infeasible] == 0 || tally[highs.Unbounded] == 0 {
		t.Errorf("the models ended as %v", tally)
	}
}
