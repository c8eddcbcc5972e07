package lp

import (
	"math"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/models"
)

// atLeast is the model of two variables from 0 up, with the row a·x + b·y ≥ level.
func atLeast(a, b, level float64) *Model {
	p := &models.Problem{}
	x, y := p.AddVariable("x", 0, math.Inf(1)), p.AddVariable("y", 0, math.Inf(1))
	p.AddRow("", level, models.Expr{Terms: []models.Term{{Var: x, Coef: a / 2}, {Var: y, Coef: b}, {Var: x, Coef: a / 2}}}, math.Inf(1))
	return FromProblem(p)
}

func TestFeasible(t *testing.T) {
	cases := []struct {
		name  string
		model *Model
		x     []float64
		want  bool
	}{
		{"within the absolute slack", atLeast(1, 1, 1), []float64{1 - 5e-7, 0}, true},
		{"beyond it", atLeast(1, 1, 1), []float64{1 - 2e-6, 0}, false},
		{"within the share of large terms", atLeast(1.5, 1, 1.5e12), []float64{1e12 - 0.25, 0}, true},
		{"one short in a whole row", atLeast(1e12, 1, 1e12+1), []float64{1, 0}, false},
		{"a row of tiny numbers", atLeast(1e-9, 1e-9, 1e-8), []float64{1, 1}, false},
		{"below a bound", atLeast(1, 1, 0), []float64{1, -1e-3}, false},
		{"NaN", atLeast(1, 1, 0), []float64{1, math.NaN()}, false},
		{"too short", atLeast(1, 1, 0), []float64{1}, false},
	}
	for _, c := range cases {
		if got := c.model.Feasible(c.x); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestCleanRemovesNoise(t *testing.T) {
	inf := math.Inf(1)
	m := &Model{Lower: []float64{-inf, -inf, 2, 0, 0}, Upper: []float64{inf, inf, 3, 1e9, 1}, Integer: []bool{false, true, false, false, false}}
	x := []float64{-1e-13, -1e-7, 3 + 1e-9, 1e9 - 1e-7, 1e-9}
	m.Clean(x)
	if !slices.Equal(x, []float64{0, 0, 3, 1e9, 1e-9}) || slices.ContainsFunc(x, math.Signbit) {
		t.Errorf("got %v", x)
	}
}

func TestCertify(t *testing.T) {
	m := atLeast(1, 1, 4)
	m.Cost = []float64{2, 3}
	if prices, ok := m.Certify([]float64{4, 0}, []float64{2 + 1e-15}); !ok || prices.Column[0] != 0 || math.Abs(prices.Column[1]-1) > 1e-12 {
		t.Errorf("the optimum: got %v, %v", prices, ok)
	}
	for _, claim := range [][3]float64{{0, 4, 2}, {0, 4, 3}, {5, 0, 2}, {4, 0, -2}, {4, 0, math.NaN()}} {
		if _, ok := m.Certify(claim[:2], claim[2:]); ok {
			t.Errorf("x, y and the price %v pass", claim)
		}
	}
}
