package highs

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/models"
)

// packing is an LP that always has an optimum. The shape's seed decides the entries of the last rows.
func packing(r *rand.Rand, rows int, shape uint64) *lp.Model {
	const variables, commonRows = 25, 12
	p := &models.Problem{}
	var cost models.Expr
	for range variables {
		cost.Add(p.AddVariable("", 0, 1+r.Float64()), -r.Float64())
	}
	for i := range rows {
		var row models.Expr
		for j := range variables {
			if i < commonRows || shape>>j&1 == 1 {
				row.Add(j, float64(r.IntN(4)))
			}
		}
		p.AddRow("", math.Inf(-1), row, 5+9*r.Float64())
	}
	m := lp.FromProblem(p)
	m.SetObjective(cost, 1)
	return m
}

func optimum(t *testing.T, h *Instance, m *lp.Model) float64 {
	t.Helper()
	if err := h.Load(m); err != nil {
		t.Fatal(err)
	}
	out := h.Run(Options{})
	if out.Status != Optimal || len(out.Basis) != len(m.Cost)+len(m.RowLower) {
		t.Fatalf("got %+v", out)
	}
	return m.Objective(out.X)
}

func TestAPatchedModelEqualsAFreshOne(t *testing.T) {
	runtime.LockOSThread()
	kept := New()
	defer kept.Close()
	r := rand.New(rand.NewPCG(1, 1))
	m := packing(r, 12, 0)
	for step := range 60 {
		next := packing(r, 12+r.IntN(3), r.Uint64N(2)*0xf0f0f0)
		if step%3 > 0 {
			// Few enough coefficients differ for them to be changed one by one.
			copy(next.Value[20:next.Start[12]], m.Value[20:])
		}
		m = next
		fresh := New()
		if got, want := optimum(t, kept, m), optimum(t, fresh, m); math.Abs(got-want) > 1e-7 {
			t.Fatalf("step %d: got %v, want %v", step, got, want)
		}
		fresh.Close()
	}
}
