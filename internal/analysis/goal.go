package analysis

import (
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/models"
)

// Goal is something to minimise or maximise.
type Goal struct {
	// Expression is nil for the model's own objective.
	Expression *instance.Expression
	Name       string
	Sign       float64 // 1 to minimise, -1 to maximise
	Column     int     // among the measures, for a goal of Shape.Filter or Shape.Reported
	// ColumnName is the name of that column. Both are set after Shape returns.
	ColumnName string
}

// SignOf is -1 to maximise, and 1 to minimise.
func SignOf(maximize bool) float64 {
	if maximize {
		return -1
	}
	return 1
}

// ParseGoal takes nil for the model's own objective, which NameOwn then names.
func (s *Study) ParseGoal(given *studyfile.Goal) (*Goal, error) {
	if given == nil {
		return &Goal{}, nil
	}
	expression, err := s.Builder.Parse(given.Expression)
	return &Goal{Expression: expression, Name: expression.Value, Sign: SignOf(given.Maximize)}, err
}

// ParseGoals returns a goal and an error, which may be nil, for each.
func (s *Study) ParseGoals(given []studyfile.Goal) (goals []*Goal, faults []error) {
	for i := range given {
		parsed, err := s.ParseGoal(&given[i])
		goals, faults = append(goals, parsed), append(faults, err)
	}
	return goals, faults
}

// NameOwn makes an unnamed goal the model's own objective.
func (s *Study) NameOwn(g *Goal, typical *instance.Instance) error {
	if g.Expression != nil {
		return nil
	}
	s.UsesOwnObjective = true
	g.Name, g.Sign = typical.Problem.Objective, SignOf(typical.Problem.Maximize)
	if typical.Measure(g.Name) == nil {
		return s.Spec.Analysis.Kind.Place.Errorf("this %s model has no objective of its own; say what to `minimize` or `maximize`", s.Spec.Model.Kind.Value)
	}
	return nil
}

// Minimised is the goal as an expression to minimise.
func (g *Goal) Minimised(in *instance.Instance) (signed models.Expr, err error) {
	var linear models.Expr
	if g.Expression != nil {
		linear, err = in.Linear(g.Expression)
	} else if own := in.Measure(g.Name); own != nil {
		linear = own.Expr
	}
	if g.Sign > 0 {
		return linear, err
	}
	return Negated(linear), err
}

// Negated is minus the expression.
func Negated(e models.Expr) (opposite models.Expr) {
	opposite.AddExpr(e, -1)
	return opposite
}

// Unit is that of the measure that the goal names, if it names one.
func (g *Goal) Unit(in *instance.Instance) string {
	name := g.Name
	if g.Expression != nil {
		name = g.Expression.Name()
	}
	if measure := in.Measure(name); measure != nil {
		return measure.Unit
	}
	return ""
}

// Describe gives the goal for the manifest.
func (g *Goal) Describe() manifest.Goal { return manifest.Goal{Name: g.Name, Maximize: g.Sign < 0} }

// Values returns a solution's values of the goals, in the minimised sense.
func Values(goals []*Goal, s *record.Solution) []float64 {
	vector := make([]float64, len(goals))
	for k, g := range goals {
		vector[k] = g.Sign * s.Measures[g.Column]
	}
	return vector
}

// ParameterField describes the column of a `vary` entry or a leader's choice.
func ParameterField(p studyfile.Parameter, role frame.Role, isText bool) frame.Field {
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
	for i, export := range p.Files {
		if i == 0 {
			field.Meaning += "; the model is interpolated between"
		}
		field.Meaning += " " + export.Path.Value + " (" + export.Value.String() + ")"
	}
	if isText {
		field.Type = frame.Text
	}
	return field
}

// InUsersSense undoes the signs of Values.
func InUsersSense(goals []*Goal, minimised []float64) []float64 {
	vector := make([]float64, len(goals))
	for k, g := range goals {
		vector[k] = g.Sign*minimised[k] + 0
	}
	return vector
}

// Summary lists goals as in "minimize cost, maximize jobs".
func Summary(goals ...*Goal) string {
	parts := make([]string, len(goals))
	for k, g := range goals {
		parts[k] = "minimize " + g.Name
		if g.Sign < 0 {
			parts[k] = "maximize " + g.Name
		}
	}
	return strings.Join(parts, ", ")
}
