package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis/frontier"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// frontierAnalysis optimises the first objective with the others bounded. Every frontier starts from
// the payoff table; then it is a grid of levels, an LP's corners, or all of an integer problem's points.
type frontierAnalysis struct {
	study *Study
	spec  *frontier.Settings
	goals []*goal
	grid  *grid // nil for an exact frontier
}

// cornersEffort is a guess at the corners of an LP frontier, for sizing tasks.
const cornersEffort = 64

func newFrontier(s *Study) (analysis, error) {
	spec := s.spec.Analysis.Settings.(*frontier.Settings)
	goals, faults := s.parseGoals(spec.Objectives)
	f := &frontierAnalysis{study: s, spec: spec, goals: goals}
	if !spec.Exact {
		var err error
		f.grid, err = newGrid(spec, s.spec.Analysis.Kind.Place, goals)
		faults = append(faults, err)
	}
	return f, errors.Join(faults...)
}

func (f *frontierAnalysis) settle(usual *instance.Instance) (outline, error) {
	o := outline{
		Analysis: manifest.Analysis{Kind: "frontier", Exact: f.grid == nil, Linear: !f.study.size.mixed, Objective: f.goals[0].describe()},
		filter:   f.goals, unit: f.goals[0].unit(usual),
	}
	if f.grid == nil {
		o.placedByFilter, o.effort = true, cornersEffort
	} else {
		o.points, o.effort, o.coordinates = f.grid.points, f.grid.points+int64(len(f.goals)), f.grid.fields(usual)
	}
	return o, nil
}

func (f *frontierAnalysis) check(in *instance.Instance) error {
	_, err := f.newSearch(&bench{}, &view{Instance: in})
	return err
}

// frontierSearch is one scenario's model with a row for each objective.
type frontierSearch struct {
	*workpiece
	goals []lexico.Goal
	// axes have each objective's constant, and the step between its values if one is known.
	axes []pareto.Axis
	// steps is what an exact integer frontier moves by; nil for any other.
	steps []float64
}

func (f *frontierAnalysis) newSearch(b *bench, v *view) (*frontierSearch, error) {
	s := &frontierSearch{workpiece: b.workpiece(v, models.Expr{}, f.goals[0].sign)}
	mixed := s.Model.HasIntegers()
	var faults []error
	for k, g := range f.goals {
		e, err := g.minimised(v.Instance)
		faults = append(faults, err)
		if k == 0 {
			s.objective = e // as given, so that the rows which define it keep their duals
		}
		var step float64
		if mixed {
			e, step = v.Lattice(e)
		}
		s.goals, s.axes = append(s.goals, lexico.AddSteppedGoal(s.Model, g.name, e, step)), append(s.axes, pareto.Axis{Origin: e.Constant, Step: step})
		s.limits = append(s.limits, limitRow{limitName(g), g.sign})
	}
	err := errors.Join(faults...)
	if err == nil && f.grid == nil {
		s.steps, err = f.exactSteps(mixed, s.axes)
	}
	return s, err
}

func limitName(g *goal) string { return models.Name("limit", g.name) }

// exactSteps refuses a frontier that is no finite set, and returns the steps of an integer one.
func (f *frontierAnalysis) exactSteps(mixed bool, axes []pareto.Axis) ([]float64, error) {
	spec := &f.study.spec.Analysis
	if !mixed {
		if len(f.goals) == 2 {
			return nil, nil
		}
		return nil, spec.Kind.Place.Errorf("`points: exact` has no finite meaning for an LP with %d objectives, whose frontier is a surface; use `points: N`", len(f.goals))
	}
	steps := make([]float64, len(axes))
	var continuous []string
	for k, axis := range axes {
		if steps[k] = max(axis.Step, f.spec.Steps[k]); steps[k] == 0 {
			continuous = append(continuous, f.goals[k].name)
		}
	}
	if len(continuous) > 1 {
		return nil, spec.Kind.Place.Errorf("`points: exact` has no finite meaning here: %s are not known to be integer-valued, so the frontier "+
			"may hold whole segments; use `points: N`, or give `step:` beside an objective that moves in steps", strings.Join(continuous, " and "))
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
func (s *frontierSearch) pointUnder(ctx context.Context, result solver.Result) (point, error) {
	result.RowDual, result.ColDual = nil, nil
	if s.priced && result.X != nil {
		defer lexico.SaveBounds(s.Model)()
		for _, g := range s.goals[1:] {
			g.Hold(s.Model, result.X, 0)
		}
	}
	return s.point(ctx, result)
}

func (f *frontierAnalysis) solve(ctx context.Context, b *bench, work *proto.Work) (*answers, error) {
	v, err := b.view(ctx)
	if err != nil {
		return nil, err
	}
	s, err := f.newSearch(b, v)
	if err != nil {
		return nil, err
	}
	switch step := work.Step.(type) {
	case *proto.Work_Payoff:
		return s.solvePayoff(ctx, int(step.Payoff))
	case *proto.Work_Points:
		return f.grid.solve(ctx, s, step.Points, work.Basis)
	case *proto.Work_Segment:
		return s.solveSegment(ctx, step.Segment, work.Basis)
	case *proto.Work_Zone:
		return s.solveZone(ctx, step.Zone)
	}
	return s.solveAudit(ctx, f.minimisedLimits(work.GetAudit().GetValues()))
}

// minimisedLimits turns a spot's values into a limit for every objective. A spot that lacks a value
// is a row of a frontier with no levels, which says something of the problem under no limits at all.
func (f *frontierAnalysis) minimisedLimits(given []float64) []float64 {
	limits := slices.Repeat([]float64{math.Inf(1)}, len(f.goals))
	if slices.ContainsFunc(given, math.IsNaN) {
		return limits
	}
	for k, value := range given {
		limits[k+1] = f.goals[k+1].sign * value
	}
	return limits
}

// solveAudit allows a second try with a little room, since a limit may be an objective's very best.
func (s *frontierSearch) solveAudit(ctx context.Context, limits []float64) (*answers, error) {
	result := solver.Result{Status: solver.Infeasible}
	for _, room := range []float64{0, lexico.Tie} {
		if result.Status != solver.Infeasible {
			break
		}
		for k, limit := range limits {
			if !math.IsInf(limit, 0) {
				s.limit(k, limit+float64(room*s.axes[k].Size(limit)))
			}
		}
		var err error
		if result, err = s.Minimize(ctx, s.goals, solver.Hints{}); err != nil {
			return nil, err
		}
	}
	if result.Status == solver.Optimal && math.IsInf(limits[1], 1) {
		// A row with no limits says that some objective is unbounded, which need not be the first.
		for k := 1; k < len(s.goals) && result.Status == solver.Optimal; k++ {
			var err error
			if result, err = s.Minimize(ctx, s.leading(k), solver.Hints{}); err != nil {
				return nil, err
			}
		}
	}
	only, err := s.point(ctx, result)
	return &answers{points: []point{only}}, err
}

func (f *frontierAnalysis) pose(ctx context.Context, b *bench, spot *proto.Spot) (posed, error) {
	v, err := b.view(ctx)
	if err != nil {
		return posed{}, err
	}
	p := posed{Instance: v.Instance, sign: f.goals[0].sign}
	for k, limit := range f.minimisedLimits(spot.Values) {
		e, err := f.goals[k].minimised(v.Instance)
		switch {
		case err != nil:
			return p, err
		case k == 0:
			p.objective = e
		case !math.IsInf(limit, 1):
			p.limits = append(p.limits, models.Row{Name: limitName(f.goals[k]), Lower: math.Inf(-1), Upper: limit - e.Constant, Terms: e.Terms})
		}
	}
	return p, nil
}

func (f *frontierAnalysis) place(ctx context.Context, run *scenarioRun, point int64) ([]float64, error) {
	if f.grid == nil {
		return nil, nil
	}
	table, err := f.payoff(ctx, run)
	if err != nil {
		return nil, err
	}
	if blocked, ok := f.grid.blockedBy(table); ok {
		if blocked.status == infeasible {
			return nil, nil
		}
		return nil, inputerr.Place{}.Errorf("the frontier has no levels: %s", blocked.message)
	}
	return inUsersSense(f.goals, f.grid.limitsAt(point, table.best, table.worst))[1:], nil
}

func (f *frontierAnalysis) plan(ctx context.Context, run *scenarioRun) error {
	table, err := f.payoff(ctx, run)
	if err != nil {
		return err
	}
	run.frontier, run.candidates.axes = &manifest.Frontier{Payoff: table.describe(f.goals)}, table.axes
	if f.grid != nil {
		return f.grid.plan(ctx, run, table)
	}
	found := &exactFrontier{goals: f.goals, table: table, run: run}
	if gap := f.study.spec.Solver.Gap; gap > 0 && table.steps != nil {
		found.doubt(fmt.Sprintf("the solver's gap is %g", gap))
	}
	return found.plan(ctx)
}
