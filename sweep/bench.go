package sweep

import (
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// bench is where the steps of one scenario are solved.
type bench struct {
	study    *Study
	solver   *solver.Solver
	scenario int64
	vary     []spreadsheet.Value
	fast     bool
	built    *view // the scenario's instance, once a step has needed it
}

func (s *Study) newBench(on *solver.Solver, scenario int64) *bench {
	return &bench{study: s, solver: on, scenario: scenario, vary: s.varyAt(scenario), fast: !s.bundle.Plain}
}

// answer solves a step. A scenario whose inputs make no model gives `error` rows.
func (b *bench) answer(ctx context.Context, work *proto.Work) (*answers, error) {
	solve := b.study.analysis.solve
	if work.GetExplain() != nil {
		solve = explainStep
	}
	a, err := solve(ctx, b, work)
	if inputerr.Is(err) {
		return alike(work, unbuilt(err)), nil
	}
	return a, err
}

// view is an instance with the study's measure columns resolved in it.
type view struct {
	*instance.Instance
	study    *Study
	measures []*models.Measure // nil where this instance lacks one
	// priced says that every point needs its own duals, so none may be inferred from another.
	priced bool
}

// view returns the scenario's instance, for an analysis with no leader.
func (b *bench) view(ctx context.Context) (v *view, err error) {
	if b.built == nil {
		b.built, err = b.viewAt(ctx, nil)
	}
	return b.built, err
}

func (b *bench) viewAt(ctx context.Context, choices []spreadsheet.Value) (*view, error) {
	in, err := b.study.build(ctx, slices.Concat(b.vary, choices))
	if err != nil {
		return nil, err
	}
	v := &view{Instance: in, study: b.study, measures: make([]*models.Measure, len(b.study.measures)), priced: b.study.spec.Keep.Duals}
	for i, column := range b.study.measures {
		if column.expression == nil {
			v.measures[i] = in.Measure(column.measure)
		} else {
			measure, err := in.Evaluate(column.expression)
			v.measures[i] = &measure
			if err != nil {
				return nil, err
			}
		}
		v.priced = v.priced || (v.measures[i] != nil && v.measures[i].PriceOf != "")
	}
	return v, nil
}

// workpiece is a view on a solver, with the objective that its points report.
type workpiece struct {
	*view
	lexico.Search
	objective models.Expr // minimised
	sign      float64     // turns it into the user's sense
	// limits name the rows that follow the problem's, as far as they have duals to report.
	limits []limitRow
	known  map[int64]*solution
}

type limitRow struct {
	name string
	sign float64
}

func (b *bench) workpiece(v *view, objective models.Expr, sign float64) *workpiece {
	search := lexico.Search{Solver: b.solver, Model: solver.FromProblem(v.Problem), Fast: b.fast}
	return &workpiece{view: v, Search: search, objective: objective, sign: sign}
}

// infers reports whether a point's answer may be taken from others.
func (w *workpiece) infers() bool { return w.Fast && !w.priced }

// point turns a result into a row. The model must have the bounds that it was solved with.
func (w *workpiece) point(ctx context.Context, result solver.Result) (point, error) {
	if result.X == nil {
		return unsolved(statusOf[result.Status], result.Message), nil
	}
	p := point{status: statusOf[result.Status], objective: reported(w.objective, result.X, w.sign), gap: result.Gap, message: result.Message}
	priced := result
	if w.priced && (result.RowDual == nil || w.Model.HasIntegers()) {
		restore := lexico.SaveBounds(w.Model)
		lexico.FixIntegers(w.Model, result.X)
		var err error
		priced, err = w.Solve(ctx, w.objective, solver.Hints{})
		restore()
		if err != nil {
			return p, err
		}
	}
	p.solution = w.solution(result.X, priced.RowDual)
	if w.study.spec.Keep.Duals {
		p.duals = w.shadowPrices(priced)
	}
	return p, nil
}

// inferred is the row of a solution that is known to be optimal.
func (w *workpiece) inferred(x []float64) point {
	return point{objective: reported(w.objective, x, w.sign), solution: w.solution(x, nil)}
}

// reported is sign × e at x. Where large terms cancel it is zero rather than their rounding, so that it can tie.
func reported(e models.Expr, x []float64, sign float64) float64 {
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

func (w *workpiece) solution(x, rowDuals []float64) *solution {
	key := w.Key(x)
	if known := w.known[key]; known != nil && !w.priced {
		return known
	}
	s := &solution{key: key, measures: make([]float64, len(w.measures))}
	for i, measure := range w.measures {
		if s.measures[i] = w.measure(measure, x, rowDuals); math.IsInf(s.measures[i], 0) {
			s.measures[i] = math.NaN()
		}
	}
	if w.study.spec.Keep.Variables {
		s.variables = nonzeros(w.VariableNames(), x)
	}
	if w.known == nil {
		w.known = map[int64]*solution{}
	}
	w.known[key] = s
	return s
}

func nonzeros(names []string, x []float64) namedValues {
	count := 0
	for _, value := range x {
		if math.Abs(value) >= instance.Zero {
			count++
		}
	}
	n := namedValues{names, make([]int64, 0, count), make([]float64, 0, count)}
	for j, value := range x {
		if math.Abs(value) >= instance.Zero {
			n.index, n.values = append(n.index, int64(j)), append(n.values, value)
		}
	}
	return n
}

func (v *view) measure(m *models.Measure, x, rowDuals []float64) float64 {
	switch {
	case m == nil:
		return math.NaN()
	case m.Compute != nil:
		return m.Compute(x)
	case m.PriceOf == "":
		return reported(m.Expr, x, 1)
	}
	if row := v.RowIndex(m.PriceOf); row >= 0 && row < len(rowDuals) {
		return math.Abs(rowDuals[row])
	}
	return math.NaN()
}

// shadowPrices lists the nonzero duals of rows, limits and bounds. It leaves out a lower bound of
// zero, which is no rule that a user could relax, and the bounds of integer variables.
func (w *workpiece) shadowPrices(result solver.Result) *namedValues {
	prices, rows := &namedValues{}, w.Problem.Rows
	for i, dual := range result.RowDual {
		switch {
		case dual == 0:
		case i < len(rows):
			prices.add(rows[i].Name, w.sign*dual)
		case i-len(rows) < len(w.limits):
			limit := w.limits[i-len(rows)]
			prices.add(limit.name, w.sign*limit.sign*dual)
		}
	}
	for j, dual := range result.ColDual {
		if variable := w.Problem.Variables[j]; !variable.Integer && (dual < 0 || (dual > 0 && variable.Lower != 0)) {
			prices.add(w.BoundName(j, dual < 0), w.sign*dual)
		}
	}
	return prices
}
