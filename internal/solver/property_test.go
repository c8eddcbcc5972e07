package solver

import (
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
)

func long() bool { return os.Getenv("ECOSWEEP_LONG") != "" }

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func solverPerMode(t *testing.T) (solvers []*Solver) {
	for _, mode := range modes {
		solvers = append(solvers, newSolver(t, Settings{Mode: mode}))
	}
	return solvers
}

// dualObjective is the bound that a result's prices give, after checking that they price out the costs.
func dualObjective(t *testing.T, m *Model, result Result) float64 {
	t.Helper()
	bound, left := m.Offset, append([]float64(nil), m.Cost...)
	charge := func(price, lower, upper float64) {
		if price > 0 {
			bound += price * lower
		} else if price < 0 {
			bound += price * upper
		}
	}
	for i, price := range result.RowDual {
		charge(price, m.RowLower[i], m.RowUpper[i])
		index, value := m.Row(i)
		for at, k := range index {
			left[k] -= price * value[at]
		}
	}
	for k, price := range result.ColDual {
		charge(price, m.Lower[k], m.Upper[k])
		if math.Abs(left[k]-price) > 1e-7 {
			t.Fatalf("variable %d has the reduced cost %v, but the price %v", k, left[k], price)
		}
	}
	return bound
}

func TestLinearProgramsMeetTheirDuals(t *testing.T) {
	solvers, seen := solverPerMode(t), map[Status]int{}
	for seed := range rounds(300) {
		r := seeded(seed)
		m := randomModel(r, 0, 1+r.IntN(12), r.IntN(10))
		rescaled, unit := badlyScaled(r, m)
		want := mustSolve(t, solvers[Plain], m, Hints{})
		seen[want.Status]++
		for _, s := range solvers {
			got := mustSolve(t, s, m, Hints{})
			requireSame(t, seed, m, got, want, 1)
			if got.Status == Optimal && !testenv.Near(dualObjective(t, m, got), got.Objective, 1e-8) {
				t.Fatalf("seed %d: the prices do not prove %+v", seed, got)
			}
			requireSame(t, seed, rescaled, mustSolve(t, s, rescaled, Hints{}), want, unit)
		}
	}
	if seen[Optimal] == 0 || seen[Infeasible] == 0 || seen[Unbounded] == 0 || seen[Failed] > 0 {
		t.Errorf("statuses: %v", seen)
	}
}

func TestIntegerProgramsAgreeWithBruteForce(t *testing.T) {
	solvers := solverPerMode(t)
	for seed := range rounds(150) {
		r := seeded(seed)
		m := randomModel(r, 2+r.IntN(7), 0, 1+r.IntN(5))
		want := enumerate(m, evaluate)
		rescaled, unit := badlyScaled(r, m)
		for _, s := range solvers {
			requireSame(t, seed, m, mustSolve(t, s, m, Hints{}), want, 1)
			requireSame(t, seed, rescaled, mustSolve(t, s, rescaled, Hints{Start: m.Lower}), want, unit)
		}
	}
}

func TestMixedProgramsAgreeWithEnumeration(t *testing.T) {
	solvers := solverPerMode(t)
	for seed := range rounds(60) {
		r := seeded(seed)
		m := randomModel(r, 1+r.IntN(3), 1+r.IntN(5), 1+r.IntN(6))
		want := enumerate(m, func(leaf *Model) Result { return mustSolve(t, solvers[Plain], leaf, Hints{}) })
		rescaled, unit := badlyScaled(r, m)
		for _, s := range solvers {
			requireSame(t, seed, m, mustSolve(t, s, m, Hints{}), want, 1)
			requireSame(t, seed, rescaled, mustSolve(t, s, rescaled, Hints{}), want, unit)
		}
	}
}

// An ε bound one unit past a known point must exclude it, however large the coefficients.
func TestLargeCoefficientsHoldExactly(t *testing.T) {
	solvers := solverPerMode(t)
	for seed := range rounds(20) {
		r := seeded(seed)
		const n = 9
		unit := math.Pow(10, between(r, 5, 8))
		cost, row, bounds := make([]float64, n), make([]float64, n+2), make([][2]float64, n)
		for k := range n {
			cost[k], row[k+1], bounds[k] = between(r, 1, 30), unit*between(r, 1, 9)+between(r, 0, 3), [2]float64{0, 1}
		}
		row[0], row[n+1] = 12*unit, inf
		m := integers(dense(cost, bounds, row), 0, 1, 2, 3, 4, 5, 6, 7, 8)
		for range 3 {
			want := enumerate(m, evaluate)
			for _, s := range solvers {
				requireSame(t, seed, m, mustSolve(t, s, m, Hints{}), want, 1)
			}
			if want.X != nil {
				m.RowLower[0] = m.Activity(0, want.X) + 1
			}
		}
	}
}

// mutate changes a model as a sweep does between two solves.
func mutate(r *rand.Rand, m *Model) {
	k, i := r.IntN(len(m.Cost)), r.IntN(len(m.RowLower))
	switch r.IntN(7) {
	case 0, 1:
		for k := range m.Cost {
			m.Cost[k] += between(r, -1, 1)
		}
	case 2:
		shift := between(r, -1, 1)
		m.RowLower[i] += shift
		m.RowUpper[i] += shift
	case 3:
		m.Lower[k], m.Upper[k] = between(r, -3, 0), between(r, 0, 4)
	case 4:
		m.Value[r.IntN(len(m.Value))] = between(r, -3, 3)
	case 5:
		m.AddRow(-inf, []models.Term{{Var: k, Coef: 1}, {Var: r.IntN(len(m.Cost)), Coef: 2}}, between(r, 2, 9))
	case 6:
		if last := len(m.RowLower) - 1; last > 0 {
			m.RowLower, m.RowUpper, m.Start = m.RowLower[:last], m.RowUpper[:last], m.Start[:last+1]
			m.Index, m.Value = m.Index[:m.Start[last]], m.Value[:m.Start[last]]
		}
	}
}

func TestWarmSolvesAgreeWithColdOnesAndRepeatAfterReset(t *testing.T) {
	fast, plain := newSolver(t, Settings{}), newSolver(t, Settings{Mode: Plain})
	sweep := func(s *Solver, seed int, check bool) (results []Result) {
		r := seeded(seed)
		m := randomModel(r, 3*(seed%2), 5+r.IntN(25), 3+r.IntN(12))
		s.Reset(Settings{})
		var hints Hints
		for range 20 {
			if seed%4 >= 2 {
				// These seeds try the warm starts of HiGHS.
				off := record{misses: mostMissesInRow}
				s.linearRecord, s.searchRecord = off, off
			}
			got := mustSolve(t, s, m, hints)
			if check {
				requireSame(t, seed, m, got, mustSolve(t, plain, m, Hints{}), 1)
			}
			hints = (Hints{Start: got.X})
			if r.IntN(4) == 0 {
				hints.Basis = s.Basis()
			}
			got.Gap = 0 // NaN is not equal to itself
			results = append(results, got)
			mutate(r, m)
		}
		return results
	}
	for seed := range rounds(12) {
		fresh := New()
		again := sweep(fresh, seed, false)
		fresh.Close()
		if !reflect.DeepEqual(sweep(fast, seed, true), again) {
			t.Fatalf("seed %d: a used solver and a new one differ", seed)
		}
	}
}
