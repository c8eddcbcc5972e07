// Package bilevel is the analysis in which a leader chooses, and a follower answers with its own optimum.
package bilevel

import (
	"cmp"
	"context"
	"errors"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// choiceTasks is how many tasks a scenario's choices are cut into, where their size allows.
	choiceTasks = 16
	// A task of MILPs holds up to this many choices, and entries of their models: more than other
	// tasks do, because neighbours answer for each other.
	mostMixedChoices, mixedChoiceEntries = 256, 1_000_000
)

// bilevelAnalysis tries every combination of the leader's choices, the last changing fastest.
type bilevelAnalysis struct {
	study            *analysis.Study
	spec             *settings
	leader, follower *analysis.Goal
	constraints      []*instance.Constraint
	tradeoff         []*analysis.Goal
	choices          []design.Levels // a price has one level here
	points           int64           // the combinations of those
	prices           *prices         // nil if every choice is listed
}

var followerField = frame.Field{Name: "follower_objective", Type: frame.Float, Meaning: "the follower's objective"}

func (s *settings) Open(study *analysis.Study) (analysis.Analysis, error) {
	a := &bilevelAnalysis{study: study, spec: s}
	var faults []error
	var leaderErr, followerErr, constraintErr error
	a.tradeoff, faults = study.ParseGoals(a.spec.Tradeoff)
	a.leader, leaderErr = study.ParseGoal(&a.spec.Leader)
	a.follower, followerErr = study.ParseGoal(a.spec.Follower)
	a.constraints, constraintErr = study.Builder.ParseConstraints(a.spec.Constraints)
	points := 1.0
	for i, choice := range a.spec.Choose {
		levels, listed := choice.Values.(design.Levels)
		if !listed {
			interval, p := choice.Values.(studyfile.Interval), cmp.Or(a.prices, &prices{})
			a.prices = &prices{append(p.positions, i), append(p.names, choice.Name), append(p.low, interval.Low), append(p.high, interval.High)}
			levels = design.List{spreadsheet.Number(interval.Low)}
		}
		a.choices, points = append(a.choices, levels), points*float64(levels.Len())
	}
	a.points = int64(points)
	if points > design.MaxPoints {
		faults = append(faults, study.Errorf("the leader has %.3g choices, and the limit is %d", points, design.MaxPoints))
	}
	return a, errors.Join(append(faults, leaderErr, followerErr, constraintErr)...)
}

func (a *bilevelAnalysis) Shape(typical *instance.Instance) (analysis.Shape, error) {
	o := analysis.Shape{
		Analysis: manifest.Analysis{Objective: a.leader.Describe(), ScenarioOutcome: manifest.BestPoint},
		Points:   a.points, Effort: a.points, Filter: a.tradeoff, Unit: a.leader.Unit(typical),
		Summary: "bilevel: " + analysis.Summary(a.leader), Extras: []frame.Field{followerField},
	}
	for i, choice := range a.spec.Choose {
		o.Coordinates = append(o.Coordinates, analysis.ParameterField(choice, frame.RoleChoice, a.choices[i].IsText()))
	}
	if a.prices != nil {
		o.Exact, o.Points, o.Effort = true, 0, a.points*priceEffort*int64(len(a.prices.low))
		o.Claim = "the best choice is the optimum over the whole of each interval"
	}
	return o, a.study.NameOwn(a.follower, typical)
}

func (a *bilevelAnalysis) Check(in *instance.Instance) error {
	_, err := a.newGame(&analysis.Scenario{}, &analysis.Measured{Instance: in})
	return err
}

func (a *bilevelAnalysis) choicesAt(point int64, out []spreadsheet.Value) {
	for i := len(a.choices) - 1; i >= 0; i-- {
		out[i] = a.choices[i].At(point % a.choices[i].Len())
		point /= a.choices[i].Len()
	}
}

func (a *bilevelAnalysis) measuredAt(ctx context.Context, scenario *analysis.Scenario, point int64) (*analysis.Measured, error) {
	choices := make([]spreadsheet.Value, len(a.choices))
	a.choicesAt(point, choices)
	return scenario.MeasuredAt(ctx, choices)
}

func (a *bilevelAnalysis) Plan(ctx context.Context, run *analysis.Planner) error {
	if a.prices != nil {
		return a.planPrices(ctx, run)
	}
	run.Coordinates = a.choicesAt
	return run.RecordSpans(ctx, run.Cut(a.taskSize()), analysis.PointsWork, nil)
}

// taskRange is the least and the most choices for one task.
func (a *bilevelAnalysis) taskRange() (least, most int64) {
	least, most = max(1, a.study.Size.TaskPoints()/16), a.study.Size.TaskPoints()
	if a.study.Size.Mixed {
		least, most = 1, analysis.Clamp(mixedChoiceEntries/a.study.Size.Entries(), 1, mostMixedChoices)
	}
	return least, most
}

// taskSize prefers whole rows of the last choice, so that a task's points have neighbours on all sides.
func (a *bilevelAnalysis) taskSize() int64 {
	least, most := a.taskRange()
	size, row := analysis.Clamp(a.points/choiceTasks, least, most), a.choices[len(a.choices)-1].Len()
	if size >= row {
		return (size + row/2) / row * row
	}
	return size
}

func (a *bilevelAnalysis) Problem(ctx context.Context, scenario *analysis.Scenario, spot *proto.Spot) (analysis.Subproblem, error) {
	choices := make([]spreadsheet.Value, len(a.choices))
	a.choicesAt(spot.Point, choices)
	if a.prices != nil {
		combination, at, _ := a.spotPrices(spot)
		choices = a.choicesWith(combination, at)
	}
	v, err := scenario.MeasuredAt(ctx, choices)
	if err != nil {
		return analysis.Subproblem{}, err
	}
	objective, err := a.follower.Minimised(v.Instance)
	p := analysis.Subproblem{Instance: v.Instance, Objective: objective, Sign: a.follower.Sign}
	if err != nil || len(a.constraints) > 0 { // the leader's constraints may stop what would run away
		return p, err
	}
	tieBreak, err := a.leader.Minimised(v.Instance)
	if a.spec.Pessimistic {
		tieBreak = analysis.Negated(tieBreak)
	}
	p.Later = []analysis.LaterGoal{{Name: a.leader.Name, Objective: tieBreak, AmongOptima: true}}
	return p, err
}

// Locate needs nothing but a point's number, where every choice is listed.
func (a *bilevelAnalysis) Locate(coordinates []float64, p record.Point) []float64 {
	if a.prices == nil {
		return nil
	}
	return a.locatePrices(coordinates, p)
}

func (a *bilevelAnalysis) Stages(p record.Point) []analysis.Stage {
	stages := []analysis.Stage{{Name: followerField.Name, Value: p.Extra(0)}, {Name: record.ObjectiveField.Name, Value: p.Objective}}
	if isLimit(p) {
		return stages[:1]
	}
	if a.prices != nil {
		stages[1].Leeway = tolerance.CornerAgreement
	}
	return stages
}
