package frontier

import (
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/frontier/segments"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// minimisedLimits turns a spot's values into a limit for every objective. A spot that lacks a value
// is a row of a frontier with no levels, which says something of the problem under no limits at all.
func (f *frontierAnalysis) minimisedLimits(given []float64) []float64 {
	limits := slices.Repeat([]float64{math.Inf(1)}, len(f.goals))
	if slices.ContainsFunc(given, math.IsNaN) {
		return limits
	}
	for k, value := range given {
		limits[k+1] = f.goals[k+1].Sign * value
	}
	return limits
}

// solveAudit allows a second try with a little room, since a limit may be an objective's very best.
func (s *frontierSearch) solveAudit(ctx context.Context, limits []float64) (*analysis.Answers, error) {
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
	only, err := s.Point(ctx, result)
	return &analysis.Answers{Points: []record.Point{only}}, err
}

func (f *frontierAnalysis) Problem(ctx context.Context, scenario *analysis.Scenario, spot *proto.Spot) (analysis.Subproblem, error) {
	v, err := scenario.Measured(ctx)
	if err != nil {
		return analysis.Subproblem{}, err
	}
	p := analysis.Subproblem{Instance: v.Instance, Sign: f.goals[0].Sign}
	for k, limit := range f.minimisedLimits(spot.Values) {
		e, err := f.goals[k].Minimised(v.Instance)
		switch {
		case err != nil:
			return p, err
		case k == 0:
			p.Objective = e
		case !math.IsInf(limit, 1):
			p.Limits = append(p.Limits, models.Row{Name: limitName(f.goals[k]), Lower: math.Inf(-1), Upper: limit - e.Constant, Terms: e.Terms})
		default:
			p.Later = append(p.Later, analysis.LaterGoal{Name: f.goals[k].Name, Objective: e})
		}
	}
	return p, nil
}

func (f *frontierAnalysis) Place(ctx context.Context, run *analysis.Planner, point int64) ([]float64, error) {
	if f.grid == nil {
		return nil, nil
	}
	table, err := f.payoff(ctx, run)
	if err != nil {
		return nil, err
	}
	if blocked, ok := f.grid.blockedBy(table); ok {
		if blocked.Status == record.Infeasible || blocked.Status == record.Unbounded {
			return nil, nil
		}
		return nil, inputerr.Place{}.Errorf("the frontier has no levels: %s", blocked.Message)
	}
	return analysis.InUsersSense(f.goals, f.grid.limitsAt(point, table.best, table.worst))[1:], nil
}

// Locate places a point of an exact frontier, which has no levels, by its own values of the bounded objectives.
func (f *frontierAnalysis) Locate(levels []float64, p record.Point) []float64 {
	if f.grid != nil {
		return levels
	}
	var own []float64
	for _, g := range f.goals[1:] {
		own = append(own, p.Solution.Measures[g.Column])
	}
	return own
}

func (f *frontierAnalysis) Stages(p record.Point) []analysis.Stage {
	if p.Message == segments.OpenEndMessage {
		return nil // it is the optimum of no problem
	}
	stages := []analysis.Stage{{Name: record.ObjectiveField.Name, Value: p.Objective, Steep: true}}
	for _, g := range f.goals[1:] {
		stages = append(stages, analysis.Stage{Name: g.ColumnName, Value: p.Solution.Measures[g.Column], Steep: true})
	}
	return stages
}
