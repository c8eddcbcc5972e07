// Package stretch is the smallest analysis with keys, columns and a table of its own: it solves the
// model with one variable held at 0, 1, 2 and so on. The tests add it to the list of kinds.
package stretch

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// Kind is `kind: stretch`.
var Kind = analysis.Kind{
	Name: "stretch",
	Schema: `{"required": ["variable", "steps"], "properties": {
		"variable": {"$ref": "#/definitions/text"}, "steps": {"$ref": "#/definitions/count"}}}`,
	Parse:  parse,
	Tables: []string{"rises"},
}

type settings struct {
	variable studyfile.Text
	steps    int64
}

func parse(keys studyfile.Key) analysis.Settings {
	return &settings{keys.Require("variable", "x").Text("a name"), keys.Require("steps", "5").Count(1, 1000)}
}

func (s *settings) Resolve(o *studyfile.Object) {
	o.Text("variable", s.variable.Value)
	o.CountOrExact("steps", s.steps, false)
}

func (s *settings) Choices() []studyfile.Parameter { return nil }
func (s *settings) Points() float64                { return float64(s.steps) }

func (s *settings) Open(study *analysis.Study) (analysis.Analysis, error) {
	return &stretch{settings: s, study: study, goal: &analysis.Goal{}}, nil
}

type stretch struct {
	*settings
	study *analysis.Study
	goal  *analysis.Goal
}

func (a *stretch) Shape(typical *instance.Instance) (analysis.Shape, error) {
	err := a.study.NameOwn(a.goal, typical)
	return analysis.Shape{
		Analysis:    manifest.Analysis{Objective: a.goal.Describe(), ScenarioOutcome: manifest.FirstPoint},
		Summary:     "stretch " + a.variable.Value,
		Points:      a.steps,
		Effort:      a.steps,
		Coordinates: []frame.Field{{Name: "held_at", Type: frame.Float}},
		Extras:      []frame.Field{{Name: "doubled", Type: frame.Float}},
		Tables:      []record.Table{{Name: "rises", Fields: []frame.Field{{Name: "step", Type: frame.Int}, {Name: "rose", Type: frame.Bool}}}},
	}, err
}

func (a *stretch) Check(in *instance.Instance) error {
	_, err := in.Linear(instance.Named(a.variable))
	return err
}

func (a *stretch) Plan(ctx context.Context, run *analysis.Planner) error {
	run.Coordinates = func(point int64, out []spreadsheet.Value) { out[0] = spreadsheet.Number(float64(point)) }
	previous := math.Inf(1)
	for step := range a.steps {
		answer, err := run.Submit(&proto.Work{Payload: analysis.Pack(step)})(ctx)
		if err != nil {
			return err
		}
		p := answer.Points[0]
		err = errors.Join(run.Record(answer.Points), run.Append("rises", spreadsheet.Number(float64(step)), record.Truth(p.Objective > previous)))
		if err != nil {
			return err
		}
		previous = p.Objective
	}
	return nil
}

func (a *stretch) Solve(ctx context.Context, scenario *analysis.Scenario, work *proto.Work) (*analysis.Answers, error) {
	step, err := analysis.Unpack[int64](work.Payload)
	if err != nil {
		return nil, err
	}
	problem, err := a.Problem(ctx, scenario, cmp.Or(work.GetAudit(), &proto.Spot{Point: step}))
	if err != nil {
		return nil, err
	}
	answer, err := scenario.SolveSubproblem(ctx, problem)
	answer.Extras = []float64{2 * answer.Objective}
	return &analysis.Answers{Points: []record.Point{answer}}, err
}

func (a *stretch) Problem(ctx context.Context, scenario *analysis.Scenario, spot *proto.Spot) (analysis.Subproblem, error) {
	m, err := scenario.Measured(ctx)
	if err != nil {
		return analysis.Subproblem{}, err
	}
	objective, objectiveErr := a.goal.Minimised(m.Instance)
	held, heldErr := m.Linear(instance.Named(a.variable))
	limit := models.Row{Name: "held", Lower: float64(spot.Point), Upper: float64(spot.Point), Terms: held.Terms}
	return analysis.Subproblem{Instance: m.Instance, Objective: objective, Sign: a.goal.Sign, Limits: []models.Row{limit}}, errors.Join(objectiveErr, heldErr)
}
