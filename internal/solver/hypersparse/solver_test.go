package hypersparse_test

import (
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/hypersparse"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/testkit/lpgen"
	"github.com/ecosweep/ecosweep/models"
)

var generous = hypersparse.Limits{Pivots: 100_000}

func TestSeriesAgreeWithHiGHSAndTheirDuals(t *testing.T) {
	ends := lpgen.Tally{}
	for seed := range 400 {
		r := lpgen.Seeded(seed)
		size := []int{4, 12, 40, 150}[seed%4]
		base := lpgen.Sparse(r, size, 1+r.IntN(size))
		s, next := hypersparse.New(base), lpgen.Scenarios(r, base)
		// Any bytes will do for a start.
		basis := lpgen.SlackBasis(base)
		for range seed % 3 * size {
			basis[r.IntN(len(basis))] = byte(r.IntN(4))
		}
		s.SetBasis(basis)
		for range 5 {
			m := next()
			status, want := s.Solve(m, generous), lpgen.Solve(m)
			ends[want.Status]++
			switch {
			case status == hypersparse.Optimal:
				lpgen.RequireOptimum(t, seed, m, s.Vertex(), want)
			case status == hypersparse.Infeasible && want.Status == highs.Infeasible && m.Refutes(s.Ray()):
			case status == hypersparse.Undecided && want.Status == highs.Unbounded:
			default:
				t.Fatalf("seed %d: got %v, and HiGHS %v\nmodel %+v", seed, status, want.Status, m)
			}
		}
	}
	ends.RequireEveryEnd(t)
}

func solvable(t *testing.T) *lp.Model {
	for seed := range 100 {
		if m := lpgen.Sparse(lpgen.Seeded(seed), 400, 300); lpgen.Solve(m).Status == highs.Optimal {
			return m
		}
	}
	t.Fatal("no model has an optimum")
	return nil
}

func TestAnOptimalBasisNeedsNoPivot(t *testing.T) {
	m := solvable(t)
	s := hypersparse.New(m)
	s.SetBasis(lpgen.Solve(m).Basis)
	for range 2 {
		if status := s.Solve(m, generous); status != hypersparse.Optimal || s.Pivots > 0 {
			t.Fatalf("got %v after %d pivots", status, s.Pivots)
		}
		for j := range m.Cost {
			m.Cost[j] *= 3
		}
	}
}

func TestLimitsEndASolveThatCanGoOnLater(t *testing.T) {
	m := solvable(t)
	for _, limits := range []hypersparse.Limits{{Pivots: 5}, {Pivots: 100_000, Stop: func() bool { return true }}} {
		s := hypersparse.New(m)
		s.SetBasis(lpgen.SlackBasis(m))
		if status := s.Solve(m, limits); status != hypersparse.Undecided || s.Pivots > 5 {
			t.Errorf("got %v after %d pivots", status, s.Pivots)
		}
		if s.Solve(m, generous) != hypersparse.Optimal {
			t.Fatal("no optimum")
		}
		lpgen.RequireOptimum(t, 0, m, s.Vertex(), lpgen.Solve(m))
	}
}

// Between two merit orders of many small plants, the primal method moves them one by one.
func TestTheDualMethodTakesOverWhereBoundsAreTheWork(t *testing.T) {
	const plants, orders = 2000, 20
	r, p := lpgen.Seeded(1), &models.Problem{}
	var supply models.Expr
	for range plants {
		supply.Add(p.AddVariable("", 0, 1+r.Float64()), 1)
	}
	p.AddRow("", plants/2, supply, plants/2)
	m := lp.FromProblem(p)
	s := hypersparse.New(m)
	s.SetBasis(lpgen.SlackBasis(m))
	for order := range orders {
		for j := range m.Cost {
			m.Cost[j] = r.Float64()
		}
		if s.Solve(m, generous) != hypersparse.Optimal {
			t.Fatal("no optimum")
		}
		lpgen.RequireOptimum(t, order, m, s.Vertex(), lpgen.Solve(m))
	}
	if s.Pivots > orders*plants/8 {
		t.Errorf("it took %d iterations", s.Pivots)
	}
}
