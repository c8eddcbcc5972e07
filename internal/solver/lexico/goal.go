package lexico

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
	"github.com/ecosweep/ecosweep/models"
)

const (
	// Tie is the relative difference within which two values of a goal are the same optimum.
	Tie = tolerance.Tie
	// Rounding is the error of a sum, relative to its Magnitude.
	Rounding = tolerance.Rounding
	// mostRounding is the largest share of a step that is put down to rounding.
	mostRounding = 0.25
)

// Goal is an expression to minimise, and the model's row that bounds it.
type Goal struct {
	Name string
	Expr models.Expr
	Row  int
	step float64
	// forSolver is what the solver sees: Expr, counted in steps if it has any.
	forSolver models.Expr
}

// AddGoal appends a free row for the expression.
func AddGoal(m *solver.Model, name string, e models.Expr) Goal { return AddSteppedGoal(m, name, e, 0) }

// AddSteppedGoal is AddGoal for a sum of integer variables whose coefficients are multiples of a step,
// unless that is 0. The solver gets whole numbers, since a small step would vanish in its tolerances.
func AddSteppedGoal(m *solver.Model, name string, e models.Expr, step float64) Goal {
	forSolver := e
	if step > 0 {
		forSolver = models.Expr{Constant: e.Constant / step}
		for _, term := range e.Terms {
			forSolver.Add(term.Var, math.Round(term.Coef/step))
		}
	}
	return Goal{name, e, m.AddRow(math.Inf(-1), forSolver.Terms, math.Inf(1)), step, forSolver}
}

// Opposite is the goal of maximising the expression. It has no row of its own, so it can only be the last goal.
func (g Goal) Opposite() Goal {
	opposite := Goal{Name: g.Name, Row: g.Row, step: g.step}
	opposite.Expr.AddExpr(g.Expr, -1)
	opposite.forSolver.AddExpr(g.forSolver, -1)
	return opposite
}

// Limit bounds the goal from above. Infinity frees it. A limit between steps is rounded down, which
// tightens the relaxation and leaves nothing to a solver's tolerance.
func (g Goal) Limit(m *solver.Model, limit float64) {
	upper := limit - g.Expr.Constant
	if g.step > 0 {
		size := math.Abs(limit/g.step) + math.Abs(g.forSolver.Constant)
		for _, term := range g.forSolver.Terms {
			size += math.Abs(term.Coef) // a limit may be a value in which the terms cancelled
		}
		upper = math.Floor(upper/g.step + min(Tie+float64(Rounding*size), mostRounding))
	}
	m.RowUpper[g.Row] = upper
}

// Hold keeps the goal from getting worse than at x, with room for that many ties.
func (g Goal) Hold(m *solver.Model, x []float64, ties float64) {
	// The constant is left out, since adding it and taking it off again would round the limit.
	m.RowUpper[g.Row] = (models.Expr{Terms: g.forSolver.Terms}).Value(x)
	if g.step == 0 {
		m.RowUpper[g.Row] += float64(ties * g.Noise(x))
	}
}

// Slack is how far a goal may be from its value at x and still tie with it.
func (g Goal) Slack(x []float64) float64 {
	return float64(Tie*math.Abs(g.Expr.Value(x))) + float64(Rounding*Magnitude(g.Expr, x))
}

// Noise is how far a solver may be off in a goal's value at x: Slack, to which a constant adds only its rounding.
func (g Goal) Noise(x []float64) float64 {
	return float64(Tie*math.Abs(models.Expr{Terms: g.Expr.Terms}.Value(x))) + float64(Rounding*Magnitude(g.Expr, x))
}

// Magnitude is the sum of the sizes of an expression's terms at x.
func Magnitude(e models.Expr, x []float64) float64 {
	size := math.Abs(e.Constant)
	for _, term := range e.Terms {
		size += math.Abs(term.Coef * x[term.Var])
	}
	return size
}
