package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/highsproc"
)

const (
	// mostLosses is how many children one solve may cost.
	mostLosses = 3
)

// attempt is one way to run HiGHS. A solve goes down a ladder of them until an answer passes its check.
type attempt struct {
	options highs.Options
	warm    bool
	shrink  bool // see scale
	start   []float64
	basis   []byte
}

// run makes an attempt and returns HiGHS's claim in the model's own units. If there is none, it
// returns the result with which the solve ends.
func (j *job) run(m *Model, a attempt) (highs.Outcome, *Result) {
	s := scale(m, a.shrink)
	request := highsproc.Request{Model: s.Model, Options: a.options, Cold: !a.warm, Start: a.start, Basis: a.basis}
	for j.losses < mostLosses {
		if j.err = cmp.Or(j.err, j.ctx.Err()); j.err != nil {
			return highs.Outcome{}, new(ended(Failed, j.err.Error()))
		}
		if !j.deadline.IsZero() {
			if request.Options.Seconds = time.Until(j.deadline).Seconds(); request.Options.Seconds <= 0 {
				return highs.Outcome{Status: highs.TimeLimit}, nil
			}
		}
		out, err := j.child.Run(j.ctx, request)
		if err == nil {
			s.unscalePrices(out.RowDual)
			out.Bound /= s.costFactor
			return out, nil
		}
		if !errors.As(err, &j.lastLoss) {
			j.err = err
			continue
		}
		j.disturbed = true
		j.losses++
		if j.losses == 2 {
			// The first loss may have come from outside; after the second, another attempt may fare better.
			return highs.Outcome{}, nil
		}
	}
	return highs.Outcome{}, new(ended(Failed, fmt.Sprintf("%v, in the last of %d attempts", j.lastLoss, mostLosses)))
}

// unboundedOrInfeasible decides between the two for a model that has a ray of ever lower cost. It
// reports false if the model cannot have one.
func (j *job) unboundedOrInfeasible(m *Model) (Result, bool) {
	if !hasOpenCost(m) || m.HasIntegers() && j.solveLP(relaxed(m), nil).Status == Optimal {
		return Result{}, false
	}
	result := j.solve(withoutCosts(m), Hints{})
	if result.X != nil {
		return ended(Unbounded, "the objective can be improved without limit"), true
	}
	return result, true
}

// hasOpenCost reports whether some variable lowers the objective in a direction in which it has no bound.
func hasOpenCost(m *Model) bool {
	for k, cost := range m.Cost {
		if cost > 0 && math.IsInf(m.Lower[k], -1) || cost < 0 && math.IsInf(m.Upper[k], 1) {
			return true
		}
	}
	return false
}

func unverified() Result {
	return ended(Failed, "no answer from HiGHS passed the check against the model; "+
		"its numbers may span too many orders of magnitude")
}
