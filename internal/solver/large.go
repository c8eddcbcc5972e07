package solver

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/hypersparse"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/presolve"
	"github.com/ecosweep/ecosweep/internal/solver/simplex"
)

const (
	// mostReductions is how often a task's LP is reduced anew before every number is taken to vary.
	mostReductions = 3
	// A warm solve gets so many pivots for each row, and some to spare: about the time of a cold one.
	pivotsPerRow, sparePivots = 2, 3000
)

// LargeRows is the size from which pivots that pass over every row lose to those that follow the nonzeros.
const LargeRows = 600

// isLarge leaves out the LPs within a MILP where it can: their fixed integers would keep undoing a reduction.
func (j *job) isLarge(m *Model) bool {
	return len(m.RowLower) >= j.largeRows && !j.mixed || !simplex.Suits(m)
}

// largeSeries is what a task knows of its large LPs, which mostly differ only in costs and bounds.
type largeSeries struct {
	matrix *Model // a copy of the first LP with the present matrix
	// matrixVaries says that a thorough reduction would have to be made again for each LP.
	matrixVaries bool
	varying      *presolve.Varying
	reductions   int
	reduction    *presolve.Reduction // nil when it no longer holds
	engine       *hypersparse.Solver // nil when it is not at the last basis
	effort       int64
}

// largeLP tries to solve a large LP in this process, from the given basis or else from the last.
func (j *job) largeLP(m *Model, hint []byte) (result Result, ok bool) {
	if j.settings.Mode != Fast {
		return Result{}, false
	}
	series := &j.large
	j.basis = series.follow(m, j.basis, hint)
	if j.basis == nil || !j.linearRecord.worthTrying() {
		series.engine = nil
		return Result{}, false
	}
	series.prepare(m, j.basis, &j.reductions)
	if _, crossed := crossedBounds(&series.reduction.Model); crossed {
		return Result{}, false // HiGHS's presolve sees at once whether it is more than rounding
	}
	result, ok = j.solveReduced(m)
	j.linearRecord.note(ok)
	if !ok {
		series.engine = nil
	}
	return result, ok
}

// follow takes note of the next LP, and returns the basis to start it from, or nil.
func (s *largeSeries) follow(m *Model, last, hint []byte) (basis []byte) {
	basis = last
	if earlier := s.matrix; earlier == nil || len(m.Cost) != len(earlier.Cost) || !m.SameMatrix(earlier) {
		sameShape := earlier != nil && len(m.Cost) == len(earlier.Cost) && len(m.RowLower) == len(earlier.RowLower)
		if !sameShape {
			basis = carried(last, earlier, m)
		}
		*s = largeSeries{matrix: m.Clone(), matrixVaries: sameShape, effort: s.effort}
	}
	if hint != nil {
		basis, s.engine = presolve.Unmarked(hint), nil
	}
	if s.matrixVaries {
		return basis
	}
	if s.varying == nil {
		s.varying = presolve.NewVarying(m)
	}
	learnt := hint != nil && s.varying.Learn(hint)
	if s.varying.Observe(m) || learnt {
		s.reduction, s.engine = nil, nil
	}
	return basis
}

// carried extends or cuts a basis to a model with the same variables and mostly the same rows, or returns nil.
func carried(basis []byte, from, to *Model) []byte {
	if from == nil || len(from.Cost) != len(to.Cost) || len(basis) != len(from.Cost)+len(from.RowLower) {
		return nil
	}
	shared := to.SharedRows(from)
	if 2*shared < len(to.RowLower) {
		return nil
	}
	return slices.Concat(basis[:len(to.Cost)+shared], slices.Repeat([]byte{lp.Basic}, len(to.RowLower)-shared))
}

// prepare gives the reduced model the LP's numbers, and the engine its basis.
func (s *largeSeries) prepare(m *Model, basis []byte, cache *presolve.Cache) {
	switch {
	case s.reduction != nil:
	case s.matrixVaries:
		s.reduction = presolve.Singletons(m)
	default:
		s.reductions++
		if s.reductions > mostReductions {
			s.varying.ExpectAnything()
		}
		s.reduction = cache.Reduce(s.matrix, s.varying)
	}
	s.reduction.Replay(m)
	if s.engine == nil {
		s.engine = hypersparse.New(&s.reduction.Model)
		s.engine.SetBasis(s.reduction.ReduceBasis(basis))
	}
}

// solveReduced checks the engine's claim against the LP as it was given.
func (j *job) solveReduced(m *Model) (Result, bool) {
	reduction, engine := j.large.reduction, j.large.engine
	before := engine.Work()
	status := engine.Solve(&reduction.Model, hypersparse.Limits{Pivots: pivotsPerRow*len(reduction.Model.RowLower) + sparePivots, Stop: j.mustStop})
	j.large.effort += engine.Work() - before
	switch status {
	case hypersparse.Optimal:
		vertex := reduction.Restore(engine.Vertex())
		result, ok := certified(m, vertex.X, vertex.RowPrice)
		if ok {
			j.basis = vertex.Basis
		}
		return result, ok
	case hypersparse.Infeasible:
		return infeasible(), m.Refutes(reduction.RestoreRay(engine.Ray()))
	}
	return Result{}, false
}
