package simplex

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

const (
	// farBound is the distance from which a bound counts as missing.
	farBound = 1e4
)

// proveInfeasible checks Farkas's lemma for rho: every solution has rho·(Ax − r) = 0, so there is
// none if the bounds keep that sum away from zero.
func (t *tableau) proveInfeasible() verdict {
	var least, most, size, margin float64
	for _, i := range t.rhoIndex {
		term := t.rho[i] * t.retiredLoad[i]
		least, most, size = least+term, most+term, size+math.Abs(t.rho[i])*t.retiredSize[i]
		margin += math.Abs(t.rho[i]) * t.lenience[i]
	}
	for _, j := range t.active {
		alpha, terms := t.columns.dot(j, t.rho), t.columns.size(j, t.rho)
		size += terms * max(1, math.Abs(t.x[j]))
		if alpha == 0 {
			continue
		}
		low, high := alpha*t.lower[j], alpha*t.upper[j]
		if alpha < 0 {
			low, high = high, low
		}
		if high-low > math.MaxFloat64 && isStray(alpha, terms) {
			low, high = alpha*t.x[j], alpha*t.x[j]
		}
		least, most = least+low, most+high
	}
	t.work += int64(len(t.active) * (2 + t.columnWork))
	margin += tolerance.ProofShare * size
	if least > margin || most < -margin {
		return infeasible
	}
	return unsound
}

// provenBound is the Lagrangian bound min (c − price·A)·x over the variables' bounds, which holds
// for any prices, less its own rounding error. It refreshes the reduced costs of nonbasic variables.
func (t *tableau) provenBound() float64 {
	bound, terms, largest := t.retiredCost, math.Abs(t.retiredCost), 0.0
	for i, price := range t.price {
		bound -= price * t.retiredLoad[i]
		terms += math.Abs(price) * t.retiredSize[i]
	}
	for _, j := range t.active {
		reduced, size := t.cost[j], math.Abs(t.cost[j])
		index, value := t.columns.line(j)
		for at, a := range value {
			term := a * t.price[index[at]]
			reduced, size = reduced-term, size+math.Abs(term)
		}
		if t.status[j] != lp.Basic {
			t.reduced[j] = reduced
		}
		at := t.lower[j]
		if reduced < 0 {
			at = t.upper[j]
		}
		if math.Abs(at-t.x[j]) > farBound && isStray(reduced, size) {
			at = t.x[j]
		}
		bound, terms = bound+reduced*at, terms+size*math.Abs(at)
		if size > largest {
			largest = size
		}
	}
	t.reducedError = tolerance.Roundoff * largest
	t.work += int64(len(t.active) * (2 + t.columnWork))
	return bound - tolerance.Roundoff*terms
}

// isStray reports whether a sum of terms of the given size stands for zero.
func isStray(sum, size float64) bool {
	return math.Abs(sum) <= tolerance.StrayShare*min(size, 1)+tolerance.StrayFloor
}
