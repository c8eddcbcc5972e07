package sweep

import (
	"context"

	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// analyses lists the kinds of analysis. Each constructor parses its part of the study.
var analyses = map[string]func(*Study) (analysis, error){
	"solve":    newSolve,
	"frontier": newFrontier,
	"weights":  newWeights,
	"bilevel":  newBilevel,
}

// analysis is what is done in every scenario.
type analysis interface {
	// settle describes the analysis, given the study's usual instance. It is called once, first.
	settle(usual *instance.Instance) (outline, error)
	// check refuses an instance on which the analysis cannot run.
	check(in *instance.Instance) error
	// plan asks for a scenario's steps, in as many rounds as it likes, and records the points in order.
	// Which steps it asks for may depend on the study and on earlier answers, and on nothing else.
	plan(ctx context.Context, run *scenarioRun) error
	// solve answers one of plan's steps, or an audit of one point.
	solve(ctx context.Context, b *bench, work *proto.Work) (*answers, error)
	// pose states the problem solved at one point.
	pose(ctx context.Context, b *bench, spot *proto.Spot) (posed, error)
}

// outline is what the rest of the package needs to know of an analysis.
type outline struct {
	manifest.Analysis
	// points is the number of points in a scenario, or 0 if only solving tells.
	points int64
	// effort is about how many points' work a scenario is, or 0 to spread every scenario over tasks.
	effort int64
	// coordinates are the columns that say which point a row of `results` is.
	coordinates []frame.Field
	// filter are the goals on which the table `frontier` is filtered; none for no such table.
	filter []*goal
	// placedByFilter says that a point's own values of those goals stand in for coordinates.
	placedByFilter bool
	// bilevel adds `follower_objective` and `best`; shares moves the measures to `solutions` and adds intervals.
	bilevel, shares bool
	unit            string // of the objective
}

// posed is one point's problem: an instance, what is minimised (times sign), and further rows.
type posed struct {
	*instance.Instance
	objective models.Expr
	sign      float64
	limits    []models.Row
}

// goal is something to minimise or maximise.
type goal struct {
	// expression is nil for the model's own objective.
	expression *instance.Expression
	name       string
	sign       float64 // 1 to minimise, -1 to maximise
	column     int     // among the measures, for a goal of outline.filter
}

func signOf(maximize bool) float64 {
	if maximize {
		return -1
	}
	return 1
}

// parseGoal takes nil for the model's own objective, which settle then names.
func (s *Study) parseGoal(given *studyfile.Goal) (*goal, error) {
	if given == nil {
		return &goal{}, nil
	}
	expression, err := s.builder.Parse(given.Expression)
	return &goal{expression: expression, name: expression.Value, sign: signOf(given.Maximize)}, err
}

func (s *Study) parseGoals(given []studyfile.Goal) (goals []*goal, faults []error) {
	for i := range given {
		parsed, err := s.parseGoal(&given[i])
		goals, faults = append(goals, parsed), append(faults, err)
	}
	return goals, faults
}

// settleOwn makes an unnamed goal the model's own objective.
func (s *Study) settleOwn(g *goal, usual *instance.Instance) error {
	if g.expression != nil {
		return nil
	}
	g.name, g.sign = usual.Problem.Objective, signOf(usual.Problem.Maximize)
	if usual.Measure(g.name) == nil {
		return s.spec.Analysis.Kind.Place.Errorf("this %s model has no objective of its own; say what to `minimize` or `maximize`", s.kind.Name)
	}
	return nil
}

// minimised is the goal as an expression to minimise.
func (g *goal) minimised(in *instance.Instance) (signed models.Expr, err error) {
	var linear models.Expr
	if g.expression != nil {
		linear, err = in.Linear(g.expression)
	} else if own := in.Measure(g.name); own != nil {
		linear = own.Expr
	}
	if g.sign > 0 {
		return linear, err
	}
	return negated(linear), err
}

func negated(e models.Expr) (opposite models.Expr) {
	opposite.AddExpr(e, -1)
	return opposite
}

func (g *goal) unit(in *instance.Instance) string {
	name := g.name
	if g.expression != nil {
		name = g.expression.Name()
	}
	if measure := in.Measure(name); measure != nil {
		return measure.Unit
	}
	return ""
}

func (g *goal) describe() manifest.Goal { return manifest.Goal{Name: g.name, Maximize: g.sign < 0} }

// values returns a solution's values of the goals, in the minimised sense.
func values(goals []*goal, s *solution) []float64 {
	vector := make([]float64, len(goals))
	for k, g := range goals {
		vector[k] = g.sign * s.measures[g.column]
	}
	return vector
}

// parameterField describes the column of a `vary` entry or a leader's choice.
func parameterField(p studyfile.Parameter, role frame.Role, isText bool) frame.Field {
	field := frame.Field{Name: p.Name.Value, Type: frame.Float, Unit: p.Unit, Role: role, Meaning: "the scenario's value"}
	if role == frame.RoleChoice {
		field.Meaning = "the leader's choice"
	}
	for i, target := range p.Targets {
		if i == 0 {
			field.Meaning += "; mode " + string(p.Mode) + " on"
		}
		field.Meaning += " " + target.Value
	}
	if isText {
		field.Type = frame.Text
	}
	return field
}

// coordinatesFunc fills in a point's coordinates.
type coordinatesFunc func(point int64, out []spreadsheet.Value)
