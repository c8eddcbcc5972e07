package segments

import (
	"context"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
)

// assignment lists values of variables. An integer variable that it leaves out is 0.
type assignment struct {
	Index []int32
	Value []float64
}

func (a assignment) dense(variables int) []float64 {
	x := make([]float64, variables)
	for k, j := range a.Index {
		x[j] = a.Value[k]
	}
	return x
}

// assignmentOf is nil for no solution.
func (m Model) assignmentOf(x []float64) *assignment {
	if x == nil {
		return nil
	}
	a := &assignment{}
	for j, integer := range m.Model.Integer {
		if integer && x[j] != 0 {
			a.Index, a.Value = append(a.Index, int32(j)), append(a.Value, x[j])
		}
	}
	return a
}

// fix makes the model the LP of a slice.
func (m Model) fix(a assignment) (restore func()) {
	restoreBounds, integer := lexico.SaveBounds(m.Model), m.Model.Integer
	lexico.FixIntegers(m.Model, a.dense(len(integer)))
	m.Model.Integer = make([]bool, len(integer))
	return func() {
		restoreBounds()
		m.Model.Integer = integer
	}
}

type corner struct {
	at vector
	x  []float64
}

// trace finds a slice's corners in order, by dichotomic search, or else the solve that failed.
// If points are wanted, it finds only the edges that they lie on, and chords in place of the rest.
func (m Model) trace(ctx context.Context, a assignment, noise vector, wanted []vector) ([]corner, *solver.Result, error) {
	defer m.fix(a)()
	var ends []corner
	for _, goals := range [][]lexico.Goal{m.Goals, {m.Goals[1], m.Goals[0]}} {
		result, err := m.Minimize(ctx, goals, solver.Hints{})
		if err != nil || result.Status != solver.Optimal {
			return nil, failed(result), err
		}
		ends = append(ends, corner{m.vectorAt(result.X), result.X})
	}
	switch {
	case ends[0].at[1]-ends[1].at[1] <= noise[1]:
		return ends[:1], nil, nil
	case ends[1].at[0]-ends[0].at[0] <= noise[0]:
		return ends[1:], nil, nil
	}

	done, ahead := ends[:1:1], ends[1:]
	for len(ahead) > 0 {
		from, to := done[len(done)-1].at, ahead[len(ahead)-1].at
		within := func(p vector) bool { return from[0]-noise[0] <= p[0] && p[0] <= to[0]+noise[0] }
		if wanted == nil || slices.ContainsFunc(wanted, within) {
			result, err := m.Search.Solve(ctx, m.weighted(chordWeights(from, to)), solver.Hints{})
			if err != nil || result.Status != solver.Optimal {
				return nil, failed(result), err
			}
			if found := m.vectorAt(result.X); belowChord(from, to, found, noise) {
				ahead = append(ahead, corner{found, result.X})
				continue
			}
		}
		// A chord that is parallel to an edge can find a point inside it.
		for n := len(done); n >= 2 && !belowChord(done[n-2].at, to, done[n-1].at, noise); n-- {
			done = done[:n-1]
		}
		done, ahead = append(done, ahead[len(ahead)-1]), ahead[:len(ahead)-1]
	}
	return done, nil, nil
}

// belowChord asks for far less depth than the noise, so that nothing that counts lies below an edge.
func belowChord(from, to, point, noise vector) bool {
	const share = 0.1
	weights := chordWeights(from, to)
	return depth(weights, from, point) > share*dot(weights, noise) &&
		from[0] < point[0] && point[0] < to[0] && from[1] > point[1] && point[1] > to[1]
}

func failed(result solver.Result) *solver.Result {
	if result.Status == solver.Infeasible || result.Status == solver.Unbounded {
		return &solver.Result{Status: solver.Failed, Message: "the solver found no optimum with the integers of one of its own solutions"}
	}
	return &result
}
