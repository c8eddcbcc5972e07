package presolve

import (
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/hypersparse"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/testkit/lpgen"
)

func crossed(m *lp.Model) bool {
	for k, lower := range slices.Concat(m.Lower, m.RowLower) {
		if lp.Empty(lower, slices.Concat(m.Upper, m.RowUpper)[k]) {
			return true
		}
	}
	return false
}

// The dual's value is computed on the original, so it tests the prices of removed rows too.
func TestReducedScenariosGiveTheOriginalsOptimaPricesAndProofs(t *testing.T) {
	ends, kinds := lpgen.Tally{}, map[stepKind]int{}
	for seed := range 1000 {
		r := lpgen.Seeded(seed)
		size := []int{3, 8, 20, 50}[seed%4]
		next := lpgen.Scenarios(r, lpgen.Sparse(r, size, 1+r.IntN(size)))
		scenarios := []*lp.Model{next(), next(), next(), next()}
		varying := NewVarying(scenarios[0])
		for _, m := range scenarios {
			varying.Observe(m)
		}
		if seed%7 == 0 {
			varying.ExpectAnything()
		}
		reduction := Reduce(scenarios[0], varying)
		if seed%9 == 0 {
			reduction = Singletons(scenarios[0])
		}
		for _, s := range reduction.steps {
			kinds[s.kind]++
		}
		for _, m := range scenarios {
			want := lpgen.Solve(m)
			ends[want.Status]++
			requireSameEnd(t, seed, m, reduction, want)
		}
	}
	ends.RequireEveryEnd(t)
	if len(kinds) != 4 {
		t.Errorf("the steps were %v", kinds)
	}
}

func requireSameEnd(t *testing.T, seed int, m *lp.Model, reduction *Reduction, want highs.Outcome) {
	t.Helper()
	reduction.Replay(m)
	small := &reduction.Model
	if crossed(small) {
		if want.Status != highs.Infeasible {
			t.Fatalf("seed %d: the bounds cross, and HiGHS ends in %v", seed, want.Status)
		}
		return
	}
	s := hypersparse.New(small)
	s.SetBasis(lpgen.SlackBasis(small))
	switch status := s.Solve(small, hypersparse.Limits{Pivots: 10_000}); {
	case status == hypersparse.Optimal:
		vertex := reduction.Restore(s.Vertex())
		lpgen.RequireOptimum(t, seed, m, vertex, want)
		for k, status := range reduction.ReduceBasis(vertex.Basis) {
			if (status == lp.Basic) != (s.Basis()[k] == lp.Basic) {
				t.Fatalf("seed %d: the basis does not come back as it was", seed)
			}
		}
	case status == hypersparse.Infeasible && want.Status == highs.Infeasible && m.Refutes(reduction.RestoreRay(s.Ray())):
	case status == hypersparse.Undecided && want.Status == highs.Unbounded:
	default:
		t.Fatalf("seed %d: got %v, and HiGHS %v\nmodel %+v", seed, status, want.Status, m)
	}
}

func TestABasisCarriesWhatVaries(t *testing.T) {
	for seed := range 50 {
		r := lpgen.Seeded(seed)
		base := lpgen.Sparse(r, 30, 20)
		seen, told, basis := NewVarying(base), NewVarying(base), lpgen.SlackBasis(base)
		news := seen.Observe(lpgen.Scenarios(r, base)())
		marked := seen.Mark(basis)
		if told.Learn(marked) != news || !told.equal(seen) || !slices.Equal(Unmarked(marked), basis) {
			t.Fatalf("seed %d: %v does not carry %+v", seed, marked, seen)
		}
	}
}
