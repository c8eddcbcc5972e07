package sweep

import (
	"context"
	"errors"

	"github.com/ecosweep/ecosweep/internal/analysis/bilevel"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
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
	study            *Study
	spec             *bilevel.Settings
	leader, follower *goal
	constraints      []*instance.Constraint
	tradeoff         []*goal
	choices          []design.Levels
	points           int64
}

func newBilevel(s *Study) (analysis, error) {
	a := &bilevelAnalysis{study: s, spec: s.spec.Analysis.Settings.(*bilevel.Settings)}
	var faults []error
	var leaderErr, followerErr, constraintErr error
	a.tradeoff, faults = s.parseGoals(a.spec.Tradeoff)
	a.leader, leaderErr = s.parseGoal(&a.spec.Leader)
	a.follower, followerErr = s.parseGoal(a.spec.Follower)
	a.constraints, constraintErr = s.builder.ParseConstraints(a.spec.Constraints)
	points := 1.0
	for _, choice := range a.spec.Choose {
		levels := choice.Values.(design.Levels)
		a.choices, points = append(a.choices, levels), points*float64(levels.Len())
	}
	a.points = int64(points)
	if points > design.MaxPoints {
		faults = append(faults, s.spec.Analysis.Kind.Place.Errorf("the leader has %.3g choices, and the limit is %d", points, design.MaxPoints))
	}
	return a, errors.Join(append(faults, leaderErr, followerErr, constraintErr)...)
}

func (a *bilevelAnalysis) settle(usual *instance.Instance) (outline, error) {
	o := outline{
		Analysis: manifest.Analysis{Kind: "bilevel", Objective: a.leader.describe()},
		points:   a.points, effort: a.points, filter: a.tradeoff, bilevel: true, unit: a.leader.unit(usual),
	}
	for i, choice := range a.spec.Choose {
		o.coordinates = append(o.coordinates, parameterField(choice, frame.RoleChoice, a.choices[i].IsText()))
	}
	return o, a.study.settleOwn(a.follower, usual)
}

func (a *bilevelAnalysis) check(in *instance.Instance) error {
	_, err := a.newGame(&bench{}, &view{Instance: in})
	return err
}

func (a *bilevelAnalysis) choicesAt(point int64, out []spreadsheet.Value) {
	for i := len(a.choices) - 1; i >= 0; i-- {
		out[i] = a.choices[i].At(point % a.choices[i].Len())
		point /= a.choices[i].Len()
	}
}

func (a *bilevelAnalysis) viewAt(ctx context.Context, b *bench, point int64) (*view, error) {
	choices := make([]spreadsheet.Value, len(a.choices))
	a.choicesAt(point, choices)
	return b.viewAt(ctx, choices)
}

func (a *bilevelAnalysis) plan(ctx context.Context, run *scenarioRun) error {
	run.coordinates = a.choicesAt
	return run.recordSpans(ctx, run.cut(a.taskSize()), pointsWork, nil)
}

// taskSize prefers whole rows of the last choice, so that a task's points have neighbours on all sides.
func (a *bilevelAnalysis) taskSize() int64 {
	least, most := max(1, a.study.size.taskPoints()/16), a.study.size.taskPoints()
	if a.study.size.mixed {
		least, most = 1, clamp(mixedChoiceEntries/a.study.size.entries(), 1, mostMixedChoices)
	}
	size, row := clamp(a.points/choiceTasks, least, most), a.choices[len(a.choices)-1].Len()
	if size >= row {
		return (size + row/2) / row * row
	}
	return size
}

func (a *bilevelAnalysis) pose(ctx context.Context, b *bench, spot *proto.Spot) (posed, error) {
	v, err := a.viewAt(ctx, b, spot.Point)
	if err != nil {
		return posed{}, err
	}
	objective, err := a.follower.minimised(v.Instance)
	return posed{Instance: v.Instance, objective: objective, sign: a.follower.sign}, err
}
