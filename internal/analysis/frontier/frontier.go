// Package frontier is the analysis that optimises the first objective with the others bounded.
// Every frontier starts from the payoff table; then it is a grid of levels, an LP's corners, all of an
// integer problem's points, or a mixed-integer problem's points and segments.
package frontier

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/frontier/benson"
	"github.com/ecosweep/ecosweep/internal/analysis/frontier/segments"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

type frontierAnalysis struct {
	study *analysis.Study
	spec  *settings
	goals []*analysis.Goal
	grid  *grid // nil for an exact frontier
	// tradeoff, if given, replaces the goals as what the table `frontier` is filtered on.
	tradeoff []*analysis.Goal
	// segmented says that the frontier is exact, mixed-integer and of two objectives that take any value.
	segmented bool
}

// cornersEffort is a guess at the corners of an LP frontier, for sizing tasks.
const cornersEffort = 64

func (s *settings) Open(study *analysis.Study) (analysis.Analysis, error) {
	goals, faults := study.ParseGoals(s.Objectives)
	tradeoff, more := study.ParseGoals(s.Tradeoff)
	faults = append(faults, more...)
	f := &frontierAnalysis{study: study, spec: s, goals: goals, tradeoff: tradeoff}
	if !s.Exact {
		var err error
		f.grid, err = newGrid(study, s, goals)
		faults = append(faults, err)
	}
	return f, errors.Join(faults...)
}

func (f *frontierAnalysis) Shape(typical *instance.Instance) (analysis.Shape, error) {
	o := analysis.Shape{
		Analysis: manifest.Analysis{ScenarioOutcome: manifest.FrontierEnds, Exact: f.grid == nil, Linear: !f.study.Size.Mixed, Objective: f.goals[0].Describe()},
		Filter:   f.goals, Unit: f.goals[0].Unit(typical), Summary: "frontier: " + analysis.Summary(f.goals...),
	}
	if f.grid == nil {
		o.Effort, f.segmented = cornersEffort, f.hasSegments(typical)
	} else {
		o.Points, o.Effort, o.Coordinates = f.grid.points, f.grid.points+int64(len(f.goals)), f.grid.fields(typical)
	}
	if f.segmented && f.tradeoff == nil {
		o.FrontierColumns = segments.Columns
	}
	if f.tradeoff != nil {
		// Mixtures of an LP's points need not lie on straight lines in other measures.
		o.Filter, o.Reported, o.Linear = f.tradeoff, f.goals, false
	}
	return o, nil
}

func (f *frontierAnalysis) hasSegments(in *instance.Instance) bool {
	if !f.study.Size.Mixed || len(f.goals) != 2 {
		return false
	}
	for k, g := range f.goals {
		e, _ := g.Minimised(in) // Check reports what is wrong with it
		if _, step := in.Lattice(e); step > 0 || f.spec.Steps[k] > 0 {
			return false
		}
	}
	return true
}

func (f *frontierAnalysis) Check(in *instance.Instance) error {
	_, err := f.newSearch(&analysis.Scenario{}, &analysis.Measured{Instance: in})
	return err
}

// frontierSearch is one scenario's model with a row for each objective.
type frontierSearch struct {
	*analysis.Session
	goals []lexico.Goal
	// axes have each objective's constant, and the step between its values if one is known.
	axes []pareto.Axis
	// steps is what an exact integer frontier moves by; nil for any other.
	steps     []float64
	segmented bool
}

func (f *frontierAnalysis) newSearch(scenario *analysis.Scenario, v *analysis.Measured) (*frontierSearch, error) {
	s := &frontierSearch{Session: scenario.Session(v, models.Expr{}, f.goals[0].Sign), segmented: f.segmented}
	mixed := s.Model.HasIntegers() && !f.segmented
	var faults []error
	for k, g := range f.goals {
		e, err := g.Minimised(v.Instance)
		faults = append(faults, err)
		if k == 0 {
			s.Objective = e // as given, so that the rows which define it keep their duals
		}
		var step float64
		if mixed {
			e, step = v.Lattice(e)
		}
		s.goals, s.axes = append(s.goals, lexico.AddSteppedGoal(s.Model, g.Name, e, step)), append(s.axes, pareto.Axis{Origin: e.Constant, Step: step})
		s.Limits = append(s.Limits, analysis.LimitRow{Name: limitName(g), Sign: g.Sign})
	}
	err := errors.Join(faults...)
	if err == nil && f.grid == nil {
		s.steps, err = f.exactSteps(mixed, s.axes)
	}
	return s, err
}

func limitName(g *analysis.Goal) string { return models.Name("limit", g.Name) }

// exactSteps refuses a frontier that is no finite set, and returns the steps of an integer one.
func (f *frontierAnalysis) exactSteps(mixed bool, axes []pareto.Axis) ([]float64, error) {
	if !mixed {
		return nil, nil
	}
	if f.spec.MaxCorners > 0 {
		return nil, f.study.Errorf("`max_corners` limits the frontier of an LP, and this problem has integer variables")
	}
	steps := make([]float64, len(axes))
	var continuous []string
	for k, axis := range axes {
		if steps[k] = max(axis.Step, f.spec.Steps[k]); steps[k] == 0 {
			continuous = append(continuous, f.goals[k].Name)
		}
	}
	if len(continuous) > 1 {
		return nil, f.study.Errorf("`points: exact` has no finite meaning here: %s are not known to be integer-valued, so the frontier "+
			"may hold whole segments or faces; use `points: N`, or give `step:` beside an objective that moves in steps", strings.Join(continuous, " and "))
	}
	return steps, nil
}

// limit bounds objective k.
func (s *frontierSearch) limit(k int, limit float64) { s.goals[k].Limit(s.Model, limit) }

// leading returns the goals with objective k moved to the front.
func (s *frontierSearch) leading(k int) []lexico.Goal {
	return slices.Concat(s.goals[k:k+1], s.goals[:k], s.goals[k+1:])
}

func (s *frontierSearch) valuesAt(x []float64) []float64 {
	vector := make([]float64, len(s.goals))
	for k, g := range s.goals {
		vector[k] = g.Expr.Value(x)
	}
	return vector
}

// pointUnder is point for a result whose duals are not those of the first objective under its
// limits. Any duals are taken with the other objectives held at the result's values.
func (s *frontierSearch) pointUnder(ctx context.Context, result solver.Result) (record.Point, error) {
	result.RowDual, result.ColDual = nil, nil
	if s.Priced && result.X != nil {
		defer lexico.SaveBounds(s.Model)()
		for _, g := range s.goals[1:] {
			g.Hold(s.Model, result.X, 0)
		}
	}
	return s.Point(ctx, result)
}

func (f *frontierAnalysis) Solve(ctx context.Context, scenario *analysis.Scenario, work *proto.Work) (*analysis.Answers, error) {
	v, err := scenario.Measured(ctx)
	if err != nil {
		return nil, err
	}
	s, err := f.newSearch(scenario, v)
	if err != nil {
		return nil, err
	}
	switch step := work.Step.(type) {
	case nil:
		if f.segmented {
			return segments.Model{Search: s.Search, Goals: s.goals, Point: s.pointUnder}.Solve(ctx, work)
		}
		a, err := benson.Model{Search: s.Search, Goals: s.goals, Point: s.pointUnder}.Solve(ctx, work)
		if err == nil && len(a.Points) > 0 {
			a.Basis = scenario.Basis()
		}
		return a, err
	case *proto.Work_Payoff:
		a, err := s.solvePayoff(ctx, int(step.Payoff))
		if err == nil {
			a.Basis = scenario.Basis()
		}
		return a, err
	case *proto.Work_Points:
		return f.grid.solve(ctx, s, step.Points, work.Basis)
	case *proto.Work_Segment:
		a, err := s.solveSegment(ctx, step.Segment, work.Basis)
		if err == nil && len(a.Open) > 0 {
			a.Basis = scenario.Basis()
		}
		return a, err
	case *proto.Work_Zone:
		return s.solveZone(ctx, step.Zone)
	}
	return s.solveAudit(ctx, f.minimisedLimits(work.GetAudit().GetValues()))
}

func (f *frontierAnalysis) Plan(ctx context.Context, run *analysis.Planner) error {
	if err := f.findPoints(ctx, run); err != nil || f.tradeoff == nil {
		return err
	}
	// What the search knows is of the objectives, and the manifest describes the table.
	run.Frontier.Payoff, run.Frontier.ErrorBound = nil, nil
	if run.Frontier.Complete {
		run.Frontier.Complete, run.Frontier.Reason = false, "`results` has the objectives' whole frontier, which need not be that of `tradeoff`"
	}
	return nil
}

func (f *frontierAnalysis) findPoints(ctx context.Context, run *analysis.Planner) error {
	table, err := f.payoff(ctx, run)
	if err != nil {
		return err
	}
	run.Frontier = &manifest.Frontier{Payoff: table.describe(f.goals)}
	if f.tradeoff == nil {
		run.Axes = table.axes
	}
	if f.grid != nil {
		return f.grid.plan(ctx, run, table)
	}
	found := &exactFrontier{goals: f.goals, table: table, run: run, analysis: f}
	if gap := f.study.Spec.Solver.Gap; gap > 0 && (table.steps != nil || f.segmented) {
		found.doubt(fmt.Sprintf("the solver's gap is %g", gap))
	}
	return found.plan(ctx)
}
