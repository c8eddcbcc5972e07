package lp

import (
	"math"
	"testing"

	"github.com/ecosweep/ecosweep/models"
)

func TestAPriceThatIsTheOnlyNoiseIsZero(t *testing.T) {
	m := FromProblem(&models.Problem{
		Variables: []models.Variable{{Upper: 3}, {Upper: 3}},
		Rows:      []models.Row{{Lower: math.Inf(-1), Upper: 2, Terms: []models.Term{{Var: 0, Coef: 1}, {Var: 1, Coef: 1}}}},
	})
	m.Cost[1] = 6
	if prices, ok := m.Certify([]float64{2, 0}, []float64{-2.5e-32}); !ok || prices.Row[0] != 0 {
		t.Errorf("got %v, %t: a tie-break would hold the row at its bound", prices, ok)
	}
}
