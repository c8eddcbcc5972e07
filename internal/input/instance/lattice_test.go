package instance

import (
	"math"
	"testing"

	"github.com/ecosweep/ecosweep/models"
)

func sum(coefs ...float64) (e models.Expr) {
	for j, coef := range coefs {
		e.Add(j, coef)
	}
	return e
}

func TestLattice(t *testing.T) {
	p := &models.Problem{}
	p.AddInteger("a", 0, 9)
	p.AddInteger("b", 0, 9)
	p.AddVariable("half", 0, 99)
	p.AddVariable("chained", 0, 99)
	p.AddVariable("loose", 0, 99)
	p.AddVariable("fixed", 0.3, 0.3)
	p.AddRow("chained = 3 half + 1", 1, sum(0, 0, -3, 1), 1)
	p.AddRow("2 half = a + b", 0, sum(1, 1, -2), 0)
	p.AddRow("loose ≥ a", 0, sum(-1, 0, 0, 0, 1), math.Inf(1))
	x := []float64{1, 2, 1.5, 5.5, 7, 0.3}
	for _, c := range []struct {
		e    models.Expr
		step float64
	}{
		{sum(4, -6), 2}, {sum(0.1+0.2, 0.25), 0.05}, {sum(1.0/3, 1), 1.0 / 3}, {sum(3e9, 1e6), 1e6}, {sum(12.345678, 1), 2e-6},
		{sum(0, 0, 1), 0.5}, {sum(0, 0, 0, 1), 1.5}, {sum(1, 0, 0, 0, 0, 1), 1}, {sum(), 1},
		{sum(math.Pi, math.E), 0}, {sum(1, 0, 0, 0, 1), 0}, {sum(1e-15, 1), 0},
	} {
		expanded, step := (&Instance{Problem: p}).Lattice(c.e)
		if math.Abs(step-c.step) > 1e-12*c.step || math.Abs(expanded.Value(x)-c.e.Value(x)) > 1e-9 {
			t.Errorf("%v: got %v with the step %g, want %g", c.e, expanded, step, c.step)
		}
	}
}
