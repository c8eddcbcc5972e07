package solver

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/highsproc"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/presolve"
	"github.com/ecosweep/ecosweep/internal/solver/simplex"
	"github.com/ecosweep/ecosweep/models"
)

// Version is the version of HiGHS.
func Version() string { return highs.Version() }

// Solver solves one model after another. Each result is a function of the calls since Reset, unless
// a time limit is hit or the solver is Disturbed. It is not safe for concurrent use.
type Solver struct {
	child runner
	task
	// reductions outlives a task, as what it returns depends only on what it is asked.
	reductions presolve.Cache
	largeRows  int
	spare      *Model
}

// runner is HiGHS in its child process.
type runner interface {
	Run(context.Context, highsproc.Request) (highs.Outcome, error)
	Reset()
	Close()
}

// task is all that Reset forgets.
type task struct {
	settings   Settings
	calls      int64
	disturbed  bool
	basis      []byte    // of the last LP
	firstBasis []byte    // for the next LP
	lastCost   []float64 // of the last LP that HiGHS solved

	// neighbour is the solution of the last MILP.
	neighbour       []float64
	neighbourRecord record

	linear                                   simplex.Linear
	large                                    largeSeries
	narrower                                 simplex.Narrower
	narrowed                                 narrowed
	linearRecord, searchRecord, narrowRecord record
}

// New returns a solver with the default settings. Its child process starts when it is first needed.
func New() *Solver { return &Solver{child: &highsproc.Client{}, largeRows: LargeRows} }

// Reset starts a task: nothing that came before influences a later result.
func (s *Solver) Reset(settings Settings) {
	s.task = task{settings: settings}
	s.child.Reset()
}

// StartFrom gives the next LP a basis, as Hints.Basis would.
func (s *Solver) StartFrom(basis []byte) { s.firstBasis = basis }

// ModelOf is FromProblem in the memory of the model that was last recycled. The solver may be nil.
func (s *Solver) ModelOf(p *models.Problem) *Model {
	if s == nil || s.spare == nil {
		return FromProblem(p)
	}
	m := s.spare
	s.spare = nil
	return m.Load(p)
}

// Recycle takes a model that its caller will not use again.
func (s *Solver) Recycle(m *Model) { s.spare = m }

// Close ends the child process.
func (s *Solver) Close() { s.child.Close() }

// Calls counts the solves since Reset.
func (s *Solver) Calls() int64 { return s.calls }

// Disturbed reports whether a child process was lost since Reset. The results are still right, but
// may differ from an undisturbed run's in their last digits, or in which optimum they are.
func (s *Solver) Disturbed() bool { return s.disturbed }

// Basis returns the basis of the last LP that was solved to optimality, or nil. That of a large LP
// also tells which of its numbers have varied, so that the solver which takes it reduces the LP alike.
func (s *Solver) Basis() []byte { return s.large.varying.Mark(s.basis) }

// Effort counts the operations spent on large LPs in this process since Reset.
func (s *Solver) Effort() int64 { return s.large.effort }

// Solve minimises the model, which it leaves unchanged. It returns an error only when the context
// ends or no child process can be started.
func (s *Solver) Solve(ctx context.Context, m *Model, hints Hints) (Result, error) {
	s.calls++
	j := s.newJob(ctx)
	result := j.solve(m, hints)
	if j.err != nil {
		return Result{}, j.err
	}
	return result, nil
}

// Optimum optimises the problem's own objective, on a solver of its own. For an infeasible problem
// the error is models.ErrInfeasible.
func Optimum(ctx context.Context, p *models.Problem) ([]float64, error) {
	m, err := withOwnObjective(p)
	if err != nil {
		return nil, err
	}
	s := New()
	defer s.Close()
	result, err := s.Solve(ctx, m, Hints{})
	if err == nil && s.Disturbed() {
		s.Reset(Settings{})
		result, err = s.Solve(ctx, m, Hints{})
	}
	switch {
	case err != nil:
		return nil, err
	case result.Status == Infeasible:
		return nil, models.ErrInfeasible
	case result.Status != Optimal:
		return nil, fmt.Errorf("no optimum: %s", result.Message)
	}
	return result.X, nil
}

func withOwnObjective(p *models.Problem) (*Model, error) {
	m := FromProblem(p)
	if p.Objective == "" {
		return m, nil
	}
	at := slices.IndexFunc(p.Measures, func(measure models.Measure) bool { return measure.Name == p.Objective })
	if at < 0 || !p.Measures[at].Linear() {
		return nil, fmt.Errorf("the objective %q is not a linear measure of the problem", p.Objective)
	}
	sign := 1.0
	if p.Maximize {
		sign = -1
	}
	m.SetObjective(p.Measures[at].Expr, sign)
	return m, nil
}

// job is one call of Solve, with all the runs that it takes.
type job struct {
	*Solver
	ctx         context.Context
	deadline    time.Time // zero for none
	nodes       int32     // the most nodes of a MILP run; 0 for no limit
	losses      int       // of the child
	lastLoss    *highsproc.LostError
	branches    int     // made by hand
	bound       float64 // on the optimum, from a search that gave up
	mixed       bool    // the model has integers that are free
	nearlyWhole bool    // of the MILP being searched
	elastic     bool    // a least violation is being sought
	err         error   // ends the job: every later run fails at once
}

func (s *Solver) newJob(ctx context.Context) *job {
	j := &job{Solver: s, ctx: ctx, bound: math.Inf(-1), err: ctx.Err()}
	if s.settings.TimeLimit > 0 {
		j.deadline = time.Now().Add(s.settings.TimeLimit)
	}
	return j
}

func (j *job) solve(m *Model, hints Hints) Result {
	if j.err != nil {
		return ended(Failed, j.err.Error())
	}
	if err := m.Validate(); err != nil {
		return ended(Failed, err.Error())
	}
	if _, crossed := crossedBounds(m); crossed {
		return ended(Infeasible, "no value lies between the bounds of a variable or a row")
	}
	m = withWholeBounds(m)
	if m.HasIntegers() {
		j.mixed = true
		return j.solveMILP(m, hints)
	}
	return j.solveLP(relaxed(m), hints.Basis)
}

func ended(status Status, message string) Result {
	return Result{Status: status, Gap: math.NaN(), Message: message}
}

func infeasible() Result { return ended(Infeasible, "no solution satisfies all the constraints") }

func timedOut() Result { return ended(TimeLimit, "the time limit was reached") }

// crossedBounds finds a variable or a row whose own bounds leave it no value.
func crossedBounds(m *Model) (Conflict, bool) {
	for j := range m.Cost {
		if lp.Empty(m.Range(j)) {
			return Conflict{Lower: []int{j}, Upper: []int{j}, Minimal: true}, true
		}
	}
	for i := range m.RowLower {
		if lp.Empty(m.RowLower[i], m.RowUpper[i]) {
			return Conflict{Rows: []int{i}, Minimal: true}, true
		}
	}
	return Conflict{}, false
}

// withWholeBounds rounds the bounds of integers inwards: HiGHS has returned fractional ones as values.
func withWholeBounds(m *Model) *Model {
	rounded := m
	for j, integer := range m.Integer {
		if !integer {
			continue
		}
		if lower, upper := m.Range(j); lower != m.Lower[j] || upper != m.Upper[j] {
			if rounded == m {
				rounded = withOwnBounds(m)
			}
			rounded.Lower[j], rounded.Upper[j] = lower, upper
		}
	}
	return rounded
}

// withOwnBounds returns a view of m whose variables' bounds may be changed.
func withOwnBounds(m *Model) *Model {
	view := *m
	view.Lower, view.Upper = slices.Clone(m.Lower), slices.Clone(m.Upper)
	return &view
}

// relaxed returns a view of m without integers.
func relaxed(m *Model) *Model {
	if !slices.Contains(m.Integer, true) {
		return m
	}
	view := *m
	view.Integer = make([]bool, len(m.Integer))
	return &view
}

// withoutCosts returns a view of m that asks only for a feasible point.
func withoutCosts(m *Model) *Model {
	view := *m
	view.Cost, view.Offset = make([]float64, len(m.Cost)), 0
	return &view
}
