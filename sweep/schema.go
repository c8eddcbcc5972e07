package sweep

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/models"
)

// tableID numbers the tables that analyses write.
type tableID int

const (
	results tableID = iota
	frontierTable
	solutions
	best
	variables
	duals
	tableCount
)

var tableNames = [tableCount]string{"results", "frontier", "solutions", "best", "variables", "duals"}

// schema holds each table's fields, or nil for a table that the study does not write.
type schema [tableCount][]frame.Field

// measureColumn is a column with a value for every solution.
type measureColumn struct {
	frame.Field
	measure    string               // the measure that it holds,
	expression *instance.Expression // or else this
}

// measureList is the union of several instances' measures, in order of appearance.
type measureList struct {
	columns []measureColumn
	seen    map[string]bool
}

func newMeasureList(first *instance.Instance) *measureList {
	list := &measureList{seen: map[string]bool{}}
	list.add(first)
	return list
}

func (l *measureList) add(in *instance.Instance) {
	for _, m := range in.Problem.Measures {
		if !l.seen[m.Name] {
			l.seen[m.Name] = true
			l.columns = append(l.columns, measureColumn{Field: measureField(m.Name, m.Unit, m.Meaning), measure: m.Name})
		}
	}
}

func measureField(name, unit, meaning string) frame.Field {
	if meaning == "" {
		meaning = "the measure " + name
	}
	return frame.Field{Name: name, Type: frame.Float, Unit: unit, Meaning: meaning, Role: frame.RoleMeasure}
}

var (
	scenarioField  = frame.Field{Name: "scenario", Type: frame.Int, Meaning: "the scenario's number, from 0"}
	pointField     = frame.Field{Name: "point", Type: frame.Int, Meaning: "the point's number in its scenario, from 0"}
	statusField    = frame.Field{Name: "status", Type: frame.Text, Meaning: "optimal, infeasible, unbounded, time_limit, rejected or error"}
	objectiveField = frame.Field{Name: "objective", Type: frame.Float}
	followerField  = frame.Field{Name: "follower_objective", Type: frame.Float, Meaning: "the follower's objective"}
	gapField       = frame.Field{Name: "gap", Type: frame.Float, Meaning: "the relative distance to the solver's proven bound"}
	solutionField  = frame.Field{Name: "solution", Type: frame.Int, Meaning: "the solution's number in its scenario, from 0"}
	messageField   = frame.Field{Name: "message", Type: frame.Text, Meaning: "why the point is not optimal"}
	countField     = frame.Field{Name: "count", Type: frame.Int, Meaning: "the points that have this solution"}
	shareField     = frame.Field{Name: "share", Type: frame.Float, Meaning: "the share of the scenario's points, or of all weights, that have this solution"}
	shareLowField  = frame.Field{Name: "share_low", Type: frame.Float, Meaning: "the lower end of the share's 95% interval"}
	shareHighField = frame.Field{Name: "share_high", Type: frame.Float, Meaning: "the upper end of the share's 95% interval"}
	rateField      = frame.Field{Name: "tradeoff_rate", Type: frame.Float, Meaning: "the second objective's change per unit of the first, on the edge to the next row"}
)

// layOut fixes the measure columns and every table's fields.
func (s *Study) layOut(measures []measureColumn) {
	s.measures = measures
	for _, g := range s.outline.filter {
		g.column = s.columnOf(g)
	}
	names := newNamer()
	measureFields := make([]frame.Field, len(s.measures))
	// A point's coordinates keep their names before anything else does, and then the objectives.
	for i, field := range s.outline.coordinates {
		s.outline.coordinates[i] = names.unique(field)
	}
	for _, g := range s.outline.filter {
		if measureFields[g.column].Name == "" {
			measureFields[g.column] = names.unique(s.measures[g.column].Field)
		}
		s.outline.Frontier = append(s.outline.Frontier, manifest.Goal{Name: measureFields[g.column].Name, Maximize: g.sign < 0})
	}
	lead := []frame.Field{scenarioField}
	for i, parameter := range s.vary() {
		lead = append(lead, names.unique(parameterField(parameter, frame.RoleVary, s.design.IsText(i))))
	}
	for i := range s.measures {
		if measureFields[i].Name == "" {
			measureFields[i] = names.unique(s.measures[i].Field)
		}
		s.measures[i].Field = measureFields[i]
	}
	s.layOutTables(lead, measureFields)
}

// columnOf finds the column of a goal's values, adding one unless a measure is that goal.
func (s *Study) columnOf(g *goal) int {
	name := g.expression.Name()
	at := slices.IndexFunc(s.measures, func(c measureColumn) bool {
		if c.expression != nil {
			return c.expression.Value == g.name
		}
		return c.measure == name && (s.usual.NamesMeasure(name) || s.sameAsMeasure(g, name))
	})
	if at >= 0 {
		return at
	}
	s.measures = append(s.measures, measureColumn{Field: measureField(g.name, "", "the objective "+g.name), expression: g.expression})
	return len(s.measures) - 1
}

func (s *Study) sameAsMeasure(g *goal, name string) bool {
	linear, err := s.usual.Linear(g.expression)
	measure := s.usual.Measure(name)
	return err == nil && measure != nil && measure.Linear() &&
		measure.Expr.Constant == linear.Constant && slices.Equal(measure.Expr.Terms, linear.Terms)
}

func (s *Study) layOutTables(lead, measures []frame.Field) {
	o := &s.outline
	objective := objectiveField
	objective.Unit, objective.Meaning = o.unit, o.Objective.Name
	outcome, tally, pointMeasures := []frame.Field{statusField, objective}, []frame.Field{solutionField, countField, shareField}, measures
	if o.bilevel {
		outcome = append(outcome, followerField)
	}
	if o.shares {
		tally, pointMeasures = append(tally, shareLowField, shareHighField), nil
	}
	s.schema[results] = slices.Concat(lead, []frame.Field{pointField}, o.coordinates, outcome, []frame.Field{gapField, solutionField, messageField}, pointMeasures)
	s.schema[solutions] = slices.Concat(lead, tally, measures)
	if o.bilevel {
		s.schema[best] = s.schema[results]
	}
	if o.filter != nil {
		fields := slices.Clone(lead)
		for _, column := range s.frontierOrder() {
			fields = append(fields, measures[column])
		}
		if o.bilevel {
			fields = append(fields, o.coordinates...)
		}
		s.schema[frontierTable] = append(fields, solutionField)
		if o.Exact && o.Linear {
			s.schema[frontierTable] = append(s.schema[frontierTable], rateField)
		}
	}
	if s.spec.Keep.Variables {
		s.schema[variables] = detailFields(solutionField, "the variable", "its value; zeros are left out")
	}
	if s.spec.Keep.Duals {
		s.schema[duals] = detailFields(pointField, "the row or bound", "the objective's change per unit increase of the limit; zeros are left out")
	}
}

func detailFields(owner frame.Field, name, value string) []frame.Field {
	return []frame.Field{scenarioField, owner, {Name: "name", Type: frame.Text, Meaning: name}, {Name: "value", Type: frame.Float, Meaning: value}}
}

// frontierOrder lists the measure columns with the objectives first.
func (s *Study) frontierOrder() (order []int) {
	for _, g := range s.outline.filter {
		if !slices.Contains(order, g.column) {
			order = append(order, g.column)
		}
	}
	objectives := len(order)
	for column := range s.measures {
		if !slices.Contains(order[:objectives], column) {
			order = append(order, column)
		}
	}
	return order
}

// namer keeps column names apart: a user's name that is taken becomes measure[name] or the like.
type namer map[string]bool

func newNamer() namer {
	names := namer{}
	for _, field := range []frame.Field{
		scenarioField, pointField, statusField, objectiveField, followerField, gapField, solutionField,
		messageField, countField, shareField, shareLowField, shareHighField, rateField,
	} {
		names[field.Name] = true
	}
	return names
}

func (n namer) unique(field frame.Field) frame.Field {
	for n[field.Name] {
		field.Name = models.Name(string(field.Role), field.Name)
	}
	n[field.Name] = true
	return field
}
