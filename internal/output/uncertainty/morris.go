package uncertainty

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/input/design"
)

// morrisEstimator sums up elementary effects: an output's change when one parameter moves, divided by
// the move as a part of that parameter's span. mu_star is the mean of their sizes, sigma their
// standard deviation. Both are in the output's own unit.
type morrisEstimator struct {
	groupedSums
	trajectories *design.Trajectories
	// moves holds each parameter's move in the trajectory current.
	moves   []move
	current int64
	// origins holds each output's first effects. Sums are taken from them, so that equal effects give a sigma of 0.
	origins [][]float64
}

type move struct {
	step  int
	delta float64
}

// The sums are the count, and then for each parameter Σ|e|, Σ(e − origin) and Σ(e − origin)².
const morrisSums = 3

func newMorrisEstimator(s *study, units int64, outputs int) estimator {
	parameters := len(s.scenarios.Vary)
	return &morrisEstimator{
		groupedSums:  newGroupedSums(s, units, outputs, 1+morrisSums*parameters),
		trajectories: s.design.(*design.Trajectories),
		moves:        make([]move, parameters),
		current:      -1,
		origins:      make([][]float64, outputs),
	}
}

func (e *morrisEstimator) add(unit int64, output int, values []float64) {
	if unit != e.current {
		e.current = unit
		for i := range e.moves {
			e.moves[i].step, e.moves[i].delta = e.trajectories.Move(unit, i)
		}
	}
	sums := e.count(unit, output)
	for i, m := range e.moves {
		effect := (values[m.step+1] - values[m.step]) / m.delta
		if len(e.origins[output]) == i {
			e.origins[output] = append(e.origins[output], effect)
		}
		offset, own := effect-e.origins[output][i], sums[1+morrisSums*i:]
		own[0] += math.Abs(effect)
		own[1] += offset
		own[2] += offset * offset
	}
}

func (e *morrisEstimator) estimates(output int) []estimate {
	return e.bootstrap(output, 2*len(e.moves), func(sums, indices []float64) {
		n := sums[0]
		for i := range e.moves {
			own := sums[1+morrisSums*i:]
			indices[2*i] = own[0] / n
			indices[2*i+1] = math.Sqrt(max(0, own[2]-own[1]*own[1]/n) / (n - 1))
		}
	})
}
