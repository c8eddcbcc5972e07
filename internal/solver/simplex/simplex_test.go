package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/models"
)

// The tests of package solver compare this package's optima with HiGHS's and with brute force.

var generous = Limits{Budget: func(int) int64 { return 1e8 }, Stop: func() bool { return false }}

// randomModel has integers from 0 to 2, of which zero is a solution.
func randomModel(r *rand.Rand, variables, rows int, density float64) *lp.Model {
	p := &models.Problem{}
	var cost models.Expr
	for range variables {
		cost.Add(p.AddInteger("", 0, 2), float64(r.IntN(7)-4))
	}
	for range rows {
		var row models.Expr
		for j := range variables {
			if r.Float64() < density {
				row.Add(j, float64(r.IntN(9)-3))
			}
		}
		p.AddRow("", math.Inf(-1), row, float64(r.IntN(8)))
	}
	m := lp.FromProblem(p)
	m.SetObjective(cost, 1)
	return m
}

func TestFactorsInvertAnyWantedBasis(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		tab := newTableau(randomModel(r, 30, 1+r.IntN(25), r.Float64()/2))
		basis := make([]byte, len(tab.x))
		for j := range basis {
			basis[j] = byte(r.IntN(3))
		}
		tab.adopt(basis)
		for position, j := range tab.head {
			tab.computeColumn(j)
			tab.computeRho(int32(position))
			for other, k := range tab.head {
				want := 0.0
				if other == position {
					want = 1
				}
				if math.Abs(tab.column[other]-want) > 1e-8 || math.Abs(tab.columns.dot(k, tab.rho)-want) > 1e-8 {
					t.Fatalf("seed %d: the factors are no inverse at (%d, %d)", seed, other, position)
				}
			}
		}
	}
}

// solutions lists every solution of a model from randomModel.
func solutions(m *lp.Model) (all [][]float64) {
	for code := range int(math.Pow(3, float64(len(m.Cost)))) {
		x := make([]float64, len(m.Cost))
		for j := range x {
			x[j], code = float64(code%3), code/3
		}
		if m.Feasible(x) {
			all = append(all, x)
		}
	}
	return all
}

func TestSearchAndHullAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := randomModel(r, 6, 1+r.IntN(4), 0.7)
		all, optimum := solutions(m), math.Inf(1)
		for _, x := range all {
			optimum = min(optimum, m.Objective(x))
		}
		if found := Search(m, nil, generous); found.Status != Optimal || found.Objective != optimum {
			t.Fatalf("seed %d: got %+v, want %v", seed, found, optimum)
		}

		level := optimum + float64(r.IntN(4)) + 0.5
		want := Box{Lower: slices.Repeat([]float64{2}, 6), Upper: make([]float64, 6)}
		for _, x := range all {
			for j := range x {
				if m.Objective(x) <= level {
					want.Lower[j], want.Upper[j] = min(want.Lower[j], x[j]), max(want.Upper[j], x[j])
				}
			}
		}
		if got, ok := Hull(m, level, generous); !ok || !slices.Equal(got.Lower, want.Lower) || !slices.Equal(got.Upper, want.Upper) {
			t.Fatalf("seed %d: got the hull %v, want %v", seed, got, want)
		}
	}
}

func TestSearchGivesUpAtItsBudget(t *testing.T) {
	m := randomModel(rand.New(rand.NewPCG(1, 1)), 60, 30, 0.5)
	if found := Search(m, nil, Limits{Budget: func(int) int64 { return 1e4 }, Stop: generous.Stop}); found.Status != Undecided {
		t.Errorf("got %+v", found)
	}
}
