package solver

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

const (
	// mostBranches bounds the branching by hand in one solve.
	mostBranches = 500
)

// lastResort deals with an optimum that leans on the tolerance of an integer, as 1e-9 × a big M does,
// or that a checked solution beats. It solves apart the cases that the integer is at, below and above
// its rounded value.
func (j *job) lastResort(m *Model, best Result, claim highs.Outcome) Result {
	if claim.X == nil {
		return unverified()
	}
	k := worstRounding(m, claim.X)
	if k < 0 {
		if gap, ok := j.gapTo(m, best, claim.Bound, tolerance.LastResortShare); ok {
			best.Gap = gap
			return best
		}
		if k = firstDifference(m, claim.X, best.X); k < 0 {
			return unverified()
		}
	}
	j.branches++
	if j.branches > mostBranches {
		return unverified()
	}
	at, gap := math.Round(claim.X[k]), 0.0
	for _, span := range [][2]float64{{at, at}, {m.Lower[k], at - 1}, {at + 1, m.Upper[k]}} {
		part := withOwnBounds(m)
		part.Lower[k], part.Upper[k] = max(span[0], m.Lower[k]), min(span[1], m.Upper[k])
		result := j.solve(part, Hints{})
		switch result.Status {
		case Optimal:
			best, gap = better(best, result), max(gap, result.Gap)
		case TimeLimit:
			return j.stoppedAt(better(best, result), highs.Outcome{})
		case Unbounded, Failed:
			return result
		}
	}
	if best.X == nil {
		return infeasible()
	}
	best.Gap = gap
	return best
}

// firstDifference returns an integer at which a claim and a solution differ, or -1.
func firstDifference(m *Model, claim, solution []float64) int {
	for k, value := range solution {
		if m.Integer[k] && m.Lower[k] < m.Upper[k] && math.Round(claim[k]) != value {
			return k
		}
	}
	return -1
}

// worstRounding returns the free integer whose rounding moves a row or the objective most, or -1 if
// all rounding is harmless.
func worstRounding(m *Model, x []float64) int {
	worst, most := -1, tolerance.HarmlessRounding
	consider := func(k int, coefficient float64) {
		if !m.Integer[k] || m.Lower[k] == m.Upper[k] {
			return
		}
		if effect := math.Abs(coefficient * (x[k] - math.Round(x[k]))); effect > most {
			worst, most = k, effect
		}
	}
	for k, cost := range m.Cost {
		consider(k, cost)
	}
	for at, k := range m.Index {
		consider(int(k), m.Value[at])
	}
	return worst
}
