package solver

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/highsproc"
	"github.com/ecosweep/ecosweep/models"
)

// countRuns returns a fast solver, and a counter of the times that it turns to HiGHS.
func countRuns(t *testing.T) (*Solver, *int) {
	s, child := meddledSolver(t, Settings{})
	runs := new(int)
	child.before = func() { *runs++ }
	return s, runs
}

// randomKnapsack has its objectives as variables that equalities define, followed by a row that bounds each.
func randomKnapsack(r *rand.Rand, items, objectives int) *Model {
	p := &models.Problem{}
	for range objectives {
		p.AddVariable("", 0, inf)
	}
	for range items {
		p.AddInteger("", 0, 1)
	}
	sum := func() (e models.Expr) {
		for k := range items {
			e.Add(objectives+k, between(r, 10, 100))
		}
		return e
	}
	for k := range objectives {
		p.AddRow("", -inf, models.Expr{Terms: []models.Term{{Var: k, Coef: 1}}}, inf)
	}
	for k := range objectives {
		profit := sum()
		profit.Add(k, -1)
		p.AddRow("", 0, profit, 0)
		p.AddRow("", -inf, sum(), float64(27*items))
	}
	m := FromProblem(p)
	m.Cost[0] = -1
	return m
}

func TestKnapsackFrontsNeedNoHiGHS(t *testing.T) {
	fast, runs := countRuns(t)
	plain := newSolver(t, Settings{Mode: Plain})
	for seed := range rounds(3) {
		m := randomKnapsack(seeded(seed), 18, 2+seed%2)
		for got := (Result{}); got.Status == Optimal; {
			got = mustSolve(t, fast, m, Hints{Start: got.X})
			requireSame(t, seed, m, got, mustSolve(t, plain, m, Hints{}), 1)
			if got.X != nil {
				m.RowLower[1] = got.X[1] + 1
			}
		}
	}
	if *runs > 0 {
		t.Errorf("HiGHS ran %d times", *runs)
	}
}

// Coefficients that are large and nearly equal make huge prices, and HiGHS itself errs on them.
func TestNearlyEqualLargeCoefficients(t *testing.T) {
	fast, runs := countRuns(t)
	for seed := range rounds(1500) {
		r := seeded(seed)
		m := randomModel(r, 3+r.IntN(4), 0, 2+r.IntN(3))
		large := math.Pow(10, between(r, 5, 11))
		widen := func(values []float64) {
			for k := range values {
				values[k] += large * between(r, -1, 2)
			}
		}
		widen(m.Cost)
		point := m.Clone().Lower
		for k := range point {
			point[k] = between(r, int(m.Lower[k]), int(m.Upper[k]))
		}
		for i := 1; i < len(m.RowLower); i++ {
			_, value := m.Row(i)
			widen(value)
			m.RowLower[i], m.RowUpper[i] = -inf, m.Activity(i, point)+between(r, -2, 2)
		}
		fast.Reset(Settings{})
		got, want := mustSolve(t, fast, m, Hints{}), enumerate(m, evaluate)
		if got.Status != want.Status || got.Objective != want.Objective || *runs > 0 {
			t.Fatalf("seed %d, %d runs of HiGHS: got %+v\nwant %+v\nmodel %+v", seed, *runs, got, want, m)
		}
	}
}

// randomTransport ships from sources with a capacity to sinks with a demand.
func randomTransport(r *rand.Rand, sources, sinks int) *Model {
	p := &models.Problem{}
	out, in := make([]models.Expr, sources), make([]models.Expr, sinks)
	for i := range out {
		for k := range in {
			flow := p.AddVariable("", 0, inf)
			out[i].Add(flow, 1)
			in[k].Add(flow, between(r, 8, 10)/10)
		}
		p.AddRow("", -inf, out[i], 1e5*between(r, 4, 6)*float64(sinks)/float64(sources))
	}
	for k := range in {
		demand := 1e5 * between(r, 1, 4)
		p.AddRow("", demand, in[k], demand)
	}
	return FromProblem(p)
}

func TestCostSweepsNeedNoHiGHS(t *testing.T) {
	fast, runs := countRuns(t)
	plain := newSolver(t, Settings{Mode: Plain})
	for seed := range rounds(2) {
		r := seeded(seed)
		m := randomTransport(r, 12, 35)
		base := make([]float64, len(m.Cost))
		for k := range base {
			base[k] = between(r, 1, 20)
		}
		for range 25 {
			factors := []float64{between(r, 1, 4), between(r, 1, 4), between(r, 1, 4)}
			for k := range base {
				m.Cost[k] = base[k] * factors[k/35%3]
			}
			requireSame(t, seed, m, mustSolve(t, fast, m, Hints{}), mustSolve(t, plain, m, Hints{}), 1)
		}
	}
	if *runs > 0 {
		t.Errorf("HiGHS ran %d times", *runs)
	}
}

// randomFirms has firms that meet their demand with units of their own, from a shared plant of limited
// size, or at a penalty. Its few distinct numbers make many optima tie.
func randomFirms(r *rand.Rand, firms int) (m *Model, costs func() models.Expr) {
	p := &models.Problem{}
	var shared, units models.Expr
	var ranges [][2]int
	variable := func(k, low, high int) int {
		ranges = append(ranges, [2]int{low, high})
		return k
	}
	for range firms {
		var supply models.Expr
		for size := 2.0; size <= 5; size += 3 {
			count, made := variable(p.AddInteger("", 0, 3), int(size), int(size)+2), variable(p.AddVariable("", 0, inf), 0, 1)
			p.AddRow("", -inf, models.Expr{Terms: []models.Term{{Var: made, Coef: 1}, {Var: count, Coef: -size}}}, 0)
			supply.Add(made, 1)
			units.Add(count, 1)
		}
		bought := variable(p.AddVariable("", 0, inf), 0, 2)
		supply.Add(bought, 1)
		shared.Add(bought, between(r, 1, 2))
		supply.Add(variable(p.AddVariable("", 0, inf), 2, 4), 1)
		p.AddRow("", between(r, 1, 9), supply, inf)
	}
	p.AddRow("", -inf, shared, between(r, 0, 3*firms)+0.5)
	if r.IntN(3) == 0 {
		p.AddRow("", between(r, 0, firms/2), units, between(r, firms/2, firms))
	}
	return FromProblem(p), func() (e models.Expr) {
		for k, span := range ranges {
			e.Add(k, between(r, span[0], span[1]))
		}
		return e
	}
}

func TestBlocksAndTheirTiesAgreeWithPlainSolves(t *testing.T) {
	fast, plain, narrowedSolves := newSolver(t, Settings{}), newSolver(t, Settings{Mode: Plain}), 0
	for seed := range rounds(5) {
		r := seeded(seed)
		m, costs := randomFirms(r, 7+r.IntN(3))
		fast.Reset(Settings{})
		for range 3 {
			first, tied := costs(), m.Clone()
			first.Constant = between(r, -50, 50)
			row := tied.AddRow(-inf, first.Terms, inf)
			tied.SetObjective(first, 1)
			got := mustSolve(t, fast, tied, Hints{})
			requireSame(t, seed, tied, got, mustSolve(t, plain, tied, Hints{}), 1)

			// The last limit is wider than a narrowing covers.
			for _, room := range []float64{0, 1e-9 * math.Abs(got.Objective), 1} {
				tied.RowUpper[row] = got.Objective - first.Constant + room
				tied.SetObjective(costs(), between(r, 0, 1)*2-1)
				if _, ok := fast.narrowed.levelIn(tied); ok {
					narrowedSolves++
				}
				requireSame(t, seed, tied, mustSolve(t, fast, tied, Hints{Start: got.X}), mustSolve(t, plain, tied, Hints{}), 1)
			}
		}
	}
	if narrowedSolves < 6 {
		t.Errorf("only %d tie-breaks were narrowed", narrowedSolves)
	}
}

func BenchmarkKnapsack(b *testing.B) {
	s, m := newSolver(b, Settings{}), randomKnapsack(seeded(1), 100, 2)
	for b.Loop() {
		if got := mustSolve(b, s, m, Hints{}); got.X != nil {
			m.RowLower[1] = got.X[1] + 1
		} else {
			m.RowLower[1] = -inf
		}
	}
}

func BenchmarkRoundTrip(b *testing.B) {
	s, m := newSolver(b, Settings{Mode: Plain}), smallLP()
	for b.Loop() {
		mustSolve(b, s, m, Hints{})
	}
}

func TestAMILPStartsFromItsNeighbourWhereThatIsFeasible(t *testing.T) {
	fast, child := meddledSolver(t, Settings{})
	plain, m := newSolver(t, Settings{Mode: Plain}), randomKnapsack(seeded(1), 12, 1)
	var start []float64
	child.after = func(r highsproc.Request, _ *highs.Outcome) {
		if r.Model.HasIntegers() {
			start = r.Start
		}
	}
	var neighbour []float64
	for round, step := range []struct {
		room   float64
		starts bool
	}{{300, false}, {400, true}, {100, false}} {
		fast.searchRecord, fast.narrowRecord = record{misses: mostMissesInRow}, record{misses: mostMissesInRow}
		m.RowUpper[2] = step.room
		got := mustSolve(t, fast, m, Hints{})
		requireSame(t, round, m, got, mustSolve(t, plain, m, Hints{}), 1)
		if (start != nil) != step.starts || step.starts && !slices.Equal(start, neighbour) {
			t.Errorf("with room for %v, HiGHS started from %v", step.room, start)
		}
		neighbour = got.X
	}
}
