package solver

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/lpgen"
	"github.com/ecosweep/ecosweep/internal/testkit/studygen"
	"github.com/ecosweep/ecosweep/models"
)

// meddle makes the changes that an analysis or a study may make between two solves, unannounced.
func meddle(seed, round int, m *Model) *Model {
	r := seeded(1000*seed + round)
	switch j := r.IntN(len(m.Cost)); r.IntN(8) {
	case 0:
		m.AddRow(-inf, []models.Term{{Var: j, Coef: 1}, {Var: 0, Coef: 1}}, 3)
	case 1:
		for range min(3, len(m.Value)) {
			m.Value[r.IntN(len(m.Value))] *= 1.25
		}
	case 2:
		m.Lower[j], m.Upper[j] = 1, 1
	case 3:
		m.RowUpper[r.IntN(len(m.RowUpper))] = inf
	case 4:
		m.Cost[j] = -m.Cost[j]
	}
	return m
}

func TestTheLargePathAgreesWithPlainSolves(t *testing.T) {
	fast, runs := countRuns(t)
	fast.largeRows = 0
	plain, ends, warm := newSolver(t, Settings{Mode: Plain}), map[Status]int{}, 0
	for seed := range rounds(100) {
		r := seeded(seed)
		next := lpgen.Scenarios(r, lpgen.Sparse(r, 10+r.IntN(50), 5+r.IntN(30)))
		fast.Reset(Settings{})
		for round := range 10 {
			m, before := meddle(seed, round, next()), *runs
			got := mustSolve(t, fast, m, Hints{})
			requireSame(t, seed, m, got, mustSolve(t, plain, m, Hints{}), 1)
			if got.Status == Optimal && math.Abs(lpgen.DualBound(m, got.RowDual)-got.Objective) > 1e-6 {
				t.Fatalf("seed %d: the prices %v do not prove %v", seed, got.RowDual, got.Objective)
			}
			ends[got.Status]++
			if *runs == before {
				warm++
			}
		}
	}
	if ends[Infeasible] == 0 || ends[Unbounded] == 0 || 4*warm < 3*ends[Optimal] {
		t.Errorf("the solves ended as %v, and %d needed no HiGHS", ends, warm)
	}
}

func TestLargeModelsNeedHiGHSOnlyOnceAndRepeatAfterReset(t *testing.T) {
	fast, runs := countRuns(t)
	plain := newSolver(t, Settings{Mode: Plain})
	for name, study := range map[string]*models.Problem{
		"capacity": studygen.Capacity(0.1, 1).Problem, "grid": studygen.Grid(0.1, 1).Problem, "pathway": studygen.Pathway(0.2, 1).Problem,
	} {
		base, err := withOwnObjective(study)
		if err != nil || len(base.RowLower) < LargeRows {
			t.Fatalf("%s is not large: %v", name, err)
		}
		scenario := func(number int) *Model {
			r, m := seeded(number), base.Clone()
			for j := 0; j < len(m.Cost); j += 3 {
				m.Cost[j] *= 0.9 + r.Float64()/5
			}
			for i, scale := 0, 0.95+r.Float64()/20; i < len(m.RowLower); i++ {
				if m.RowLower[i] > 0 {
					m.RowLower[i], m.RowUpper[i] = m.RowLower[i]*scale, m.RowUpper[i]*scale
				}
			}
			return m
		}
		fast.Reset(Settings{})
		*runs = 0
		mustSolve(t, fast, scenario(0), Hints{})
		mustSolve(t, fast, scenario(1), Hints{})
		anchor := fast.Basis()
		task := func(numbers ...int) (results []Result) {
			fast.Reset(Settings{})
			fast.StartFrom(anchor)
			for _, number := range numbers {
				results = append(results, mustSolve(t, fast, scenario(number), Hints{}))
			}
			return results
		}
		first := task(2, 3, 4)
		task(5)
		if again := task(2, 3, 4); !slices.EqualFunc(first, again, func(a, b Result) bool { return reflect.DeepEqual(a, b) }) {
			t.Errorf("%s: a task depends on the one before", name)
		}
		for k, got := range first {
			requireSame(t, k, nil, got, mustSolve(t, plain, scenario(2+k), Hints{}), 1)
		}
		if *runs != 1 {
			t.Errorf("%s: HiGHS ran %d times", name, *runs)
		}
	}
}
