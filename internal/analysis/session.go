package analysis

import (
	"context"
	"math"

	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
)

// Session is an instance on a solver, with the objective that its points report.
type Session struct {
	*Measured
	lexico.Search
	Objective models.Expr // minimised
	Sign      float64     // turns it into the user's sense
	// Limits name the rows that follow the problem's, as far as they have duals to report.
	Limits []LimitRow
	known  map[int64]*record.Solution
}

// LimitRow names a row that an analysis added. Its sign turns the row's bound into the user's sense.
type LimitRow struct {
	Name string
	Sign float64
}

// Session puts an instance on the scenario's solver.
func (s *Scenario) Session(v *Measured, objective models.Expr, sign float64) *Session {
	s.matrix = s.Solver.ModelOf(v.Problem)
	search := lexico.Search{Solver: s.Solver, Model: s.matrix, Fast: s.Fast}
	return &Session{Measured: v, Search: search, Objective: objective, Sign: sign}
}

// Infers reports whether a point's answer may be taken from others.
func (s *Session) Infers() bool { return s.Fast && !s.Priced }

// Point turns a result into a row. The model must have the bounds that it was solved with.
func (s *Session) Point(ctx context.Context, result solver.Result) (record.Point, error) {
	if result.X == nil {
		return record.Unsolved(StatusOf(result.Status), result.Message), nil
	}
	p := record.Point{Status: StatusOf(result.Status), Objective: Reported(s.Objective, result.X, s.Sign), Gap: result.Gap, Message: result.Message}
	priced := result
	if s.Priced && (result.RowDual == nil || s.Model.HasIntegers()) {
		restore := lexico.SaveBounds(s.Model)
		lexico.FixIntegers(s.Model, result.X)
		var err error
		priced, err = s.Solve(ctx, s.Objective, solver.Hints{})
		restore()
		if err != nil {
			return p, err
		}
	}
	p.Solution = s.solution(result.X, priced.RowDual)
	if s.study.Spec.Keep.Duals {
		p.Duals = s.shadowPrices(priced)
	}
	return p, nil
}

// Inferred is the row of a solution that is known to be optimal.
func (s *Session) Inferred(x []float64) record.Point {
	return record.Point{Objective: Reported(s.Objective, x, s.Sign), Solution: s.solution(x, nil)}
}

// Reported is sign × e at x. Where large terms cancel it is zero rather than their rounding, so that it can tie.
func Reported(e models.Expr, x []float64, sign float64) float64 {
	value, magnitude := e.Constant, math.Abs(e.Constant)
	for _, term := range e.Terms {
		product := float64(term.Coef * x[term.Var])
		value, magnitude = value+product, magnitude+math.Abs(product)
	}
	if math.Abs(value) <= lexico.Rounding*magnitude {
		return 0
	}
	return sign * value
}

func (s *Session) solution(x, rowDuals []float64) *record.Solution {
	key := s.Key(x)
	if known := s.known[key]; known != nil && !s.Priced {
		return known
	}
	found := &record.Solution{Key: key, Measures: make([]float64, len(s.measures))}
	for i, measure := range s.measures {
		found.Measures[i] = s.measure(measure, x, rowDuals)
		if math.IsInf(found.Measures[i], 0) {
			found.Measures[i] = math.NaN()
		}
	}
	if s.study.Spec.Keep.Variables {
		found.Variables = s.keptVariables(x)
	}
	if s.known == nil {
		s.known = map[int64]*record.Solution{}
	}
	s.known[key] = found
	return found
}

func (v *Measured) measure(m *models.Measure, x, rowDuals []float64) float64 {
	switch {
	case m == nil:
		return math.NaN()
	case m.Compute != nil:
		return m.Compute(x)
	case m.PriceOf == "":
		return Reported(m.Expr, x, 1)
	}
	if row := v.RowIndex(m.PriceOf); row >= 0 && row < len(rowDuals) {
		return math.Abs(rowDuals[row])
	}
	return math.NaN()
}
