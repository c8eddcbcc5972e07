package alternatives

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/envelope"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// step asks for the plans within a limit on the cost that are best in some directions.
type step struct {
	Limit   float64
	Weights [][]float64
	Starts  []start
	// WantStarts asks for a start from each direction.
	WantStarts bool
	// With Guesses, one for each direction, the answer has only the plans that undercut them.
	Guesses []envelope.Guess
	Cube    cube
}

// start is a plan from which a solve can begin: its terms' values, and an LP's basis or a MILP's solution.
type start struct {
	Values []float64
	Basis  []byte
	X      []float64
}

// bestStart returns the position of the plan that is best in a direction, the latest of equals, or -1.
func bestStart(starts []start, weights []float64) int {
	best, least := -1, math.Inf(1)
	for i, s := range starts {
		if sum := weightspace.Dot(weights, s.Values); sum <= least {
			best, least = i, sum
		}
	}
	return best
}

// search is one scenario's model with a row for the cost.
type search struct {
	*analysis.Session
	cost  lexico.Goal
	terms analysis.Terms
	// starts are the plans that the task was given or has found.
	starts []start
	// holdsLast says that the solver is still at the last of them.
	holdsLast bool
}

func (a *alternatives) newSearch(ctx context.Context, scenario *analysis.Scenario) (*search, error) {
	m, err := scenario.Measured(ctx)
	if err != nil {
		return nil, err
	}
	cost, costErr := a.cost.Minimised(m.Instance)
	terms, termsErr := analysis.ResolveTerms(m.Instance, a.expressions)
	s := &search{Session: scenario.Session(m, cost, a.cost.Sign), terms: terms}
	s.cost, s.Limits = lexico.AddGoal(s.Model, a.cost.Name, cost), []analysis.LimitRow{{Name: models.Name("limit", a.cost.Name), Sign: a.cost.Sign}}
	return s, errors.Join(costErr, termsErr)
}

func (a *alternatives) Solve(ctx context.Context, scenario *analysis.Scenario, work *proto.Work) (*analysis.Answers, error) {
	s, err := a.newSearch(ctx, scenario)
	if err != nil {
		return nil, err
	}
	if work.Payload == nil {
		slack, weights := a.directionAt(cmp.Or(work.GetAudit(), &proto.Spot{}))
		return s.solveFromScratch(ctx, slack, weights)
	}
	task, err := analysis.Unpack[step](work.Payload)
	if err != nil {
		return nil, err
	}
	s.cost.Limit(s.Model, task.Limit)
	s.starts = task.Starts
	solve := s.solveDirections
	if task.Guesses != nil {
		solve = s.tryGuesses
	}
	answer, err := solve(ctx, task)
	if err == nil && task.WantStarts {
		answer.Payload = analysis.Pack(s.starts[len(task.Starts):])
	}
	return answer, err
}

// solveFromScratch finds the optimum, and goes on from it in a direction if there is one.
func (s *search) solveFromScratch(ctx context.Context, slack float64, weights []float64) (*analysis.Answers, error) {
	optimum, err := s.Solve(ctx, s.Objective, solver.Hints{})
	if err != nil {
		return nil, err
	}
	if weights != nil && optimum.Status == solver.Optimal {
		s.cost.Limit(s.Model, within(optimum.Objective, slack))
		return s.solveDirections(ctx, step{Weights: [][]float64{weights}})
	}
	s.remember(optimum)
	point, err := s.Point(ctx, optimum)
	point.Extras = []float64{math.NaN()}
	return &analysis.Answers{Points: []record.Point{point}, Payload: analysis.Pack(s.starts)}, err
}

func (s *search) values(x []float64) []float64 {
	values := make([]float64, len(s.terms))
	for k, term := range s.terms {
		values[k] = analysis.Reported(term, x, 1)
	}
	return values
}

// remember keeps the last solve's plan as a start.
func (s *search) remember(result solver.Result) {
	s.holdsLast = s.Fast && result.Status == solver.Optimal
	switch {
	case !s.holdsLast:
	case s.Model.HasIntegers():
		s.starts = append(s.starts, start{Values: s.values(result.X), X: result.X})
	default:
		s.starts = append(s.starts, start{Values: s.values(result.X), Basis: s.Solver.Basis()})
	}
}

// minimise solves a direction from the known plan that is best in it. All plans within a limit are feasible for every direction.
func (s *search) minimise(ctx context.Context, weights []float64) (solver.Result, error) {
	var hints solver.Hints
	first := max(0, len(s.starts)-mostStarts)
	if best := bestStart(s.starts[first:], weights); best >= 0 {
		hints.Start = s.starts[first+best].X
		if !s.holdsLast || first+best < len(s.starts)-1 {
			hints.Basis = s.starts[first+best].Basis
		}
	}
	result, err := s.Solve(ctx, s.terms.Sum(weights), hints)
	if err == nil && result.Status == solver.Infeasible {
		// The optimum is within every limit, so only rounding can have shut it out, as with a slack of 0.
		s.Model.RowUpper[s.cost.Row] += float64(lexico.Tie * max(math.Abs(s.Model.RowUpper[s.cost.Row]), tolerance.LeastSize))
		result, err = s.Solve(ctx, s.terms.Sum(weights), hints)
	}
	switch result.Status {
	case solver.Infeasible:
		result.Status, result.Message = solver.Failed, "the solver found no plan within the slack, though the optimum is one"
	case solver.Unbounded:
		result.Message = "the plans within the slack have no end in this direction"
	}
	s.remember(result)
	return result, err
}

// cheapest gives the row of the cheapest plan that is as good in a direction as its optimum.
func (s *search) cheapest(ctx context.Context, weights []float64, result solver.Result) (record.Point, []float64, error) {
	sum := s.terms.Sum(weights)
	calls := s.Solver.Calls()
	result, err := s.BreakTie(ctx, "the direction", sum, result, s.cost)
	if err != nil {
		return record.Point{}, nil, err
	}
	session := s.Session
	if s.Priced && result.X != nil {
		// The prices are those of the cost, with the direction held where it is.
		session = new(*s.Session)
		session.Model, result.RowDual, result.ColDual = s.Model.Clone(), nil, nil
		s.cost.Limit(session.Model, math.Inf(1))
		lexico.AddGoal(session.Model, "the direction", sum).Hold(session.Model, result.X, 0)
	}
	point, err := session.Point(ctx, result)
	point.Extras, s.holdsLast = []float64{math.NaN()}, s.holdsLast && s.Solver.Calls() == calls
	if result.X != nil {
		point.Extras[0] = analysis.Reported(sum, result.X, 1)
	}
	return point, result.X, err
}

func (s *search) solveDirections(ctx context.Context, task step) (*analysis.Answers, error) {
	answer := &analysis.Answers{Points: make([]record.Point, len(task.Weights))}
	for i, weights := range task.Weights {
		result, err := s.minimise(ctx, weights)
		if err == nil {
			answer.Points[i], _, err = s.cheapest(ctx, weights, result)
		}
		if err != nil {
			return nil, err
		}
	}
	return answer, nil
}

func (s *search) tryGuesses(ctx context.Context, task step) (*analysis.Answers, error) {
	answer := &analysis.Answers{}
	var found []envelope.Affine
	for i, guess := range task.Guesses {
		undercuts := func(piece envelope.Affine) bool { return cornerTie.Undercuts(piece, guess) }
		if slices.ContainsFunc(found, undercuts) || !slices.ContainsFunc(guess.At, func(share float64) bool { return share != 0 }) {
			continue
		}
		result, err := s.minimise(ctx, task.Weights[i])
		if err != nil {
			return nil, err
		}
		if result.Status == solver.Optimal && !undercuts(task.Cube.piece(s.values(result.X))) {
			continue
		}
		point, x, err := s.cheapest(ctx, task.Weights[i], result)
		answer.Points = append(answer.Points, point)
		if err != nil || point.Status != record.Optimal {
			return answer, err
		}
		found = append(found, task.Cube.piece(s.values(x)))
	}
	return answer, nil
}
