package sweep

import (
	"maps"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/kinds"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/models"
)

// measureList is the union of several instances' measures, in order of appearance.
type measureList struct {
	columns []analysis.MeasureColumn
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
			l.columns = append(l.columns, analysis.MeasureColumn{Field: measureField(m.Name, m.Unit, m.Meaning), Measure: m.Name})
		}
	}
}

func measureField(name, unit, meaning string) frame.Field {
	if meaning == "" {
		meaning = "the measure " + name
	}
	return frame.Field{Name: name, Type: frame.Float, Unit: unit, Meaning: meaning, Role: frame.RoleMeasure}
}

// layOut fixes the measure columns and every table's fields.
func (s *Study) layOut(measures []analysis.MeasureColumn) {
	shape, shared := &s.shape, s.shared
	shared.Measures = measures
	for _, g := range shape.Filter {
		g.Column = s.columnOf(g, "the objective ")
	}
	for _, g := range shape.Reported {
		g.Column = s.columnOf(g, "the value of ")
	}
	l := &record.Layout{
		Outcome: shape.Outcome(), Objective: record.ObjectiveField, Maximize: shape.Objective.Maximize,
		Extras: shape.Extras, FrontierColumns: shape.FrontierColumns, Own: shape.Tables,
		Rates:         shape.Exact && shape.Linear && len(shape.Filter) == 2,
		KeepVariables: s.spec.Keep.Variables, KeepDuals: s.spec.Keep.Duals, Variables: shared.Size.Variables, Rows: shared.Size.Rows,
	}
	l.Objective.Unit, l.Objective.Meaning = shape.Unit, shape.Objective.Name
	s.nameColumns(l)
	for _, g := range slices.Concat(shape.Filter, shape.Reported) {
		g.ColumnName = l.Measures[g.Column].Name
	}
	for _, g := range shape.Filter {
		l.Filter = append(l.Filter, record.Criterion{Column: g.Column, Sign: g.Sign})
		shape.Frontier = append(shape.Frontier, manifest.Goal{Name: g.ColumnName, Maximize: g.Sign < 0})
	}
	l.Arrange()
	s.layout = l
}

// nameColumns gives out the names: first to a point's coordinates, then to the analysis's own columns,
// its goals, the scenario's parameters and the other measures.
func (s *Study) nameColumns(l *record.Layout) {
	names, measures := newNamer(), s.shared.Measures
	for _, field := range s.shape.Coordinates {
		l.Coordinates = append(l.Coordinates, names.unique(field))
	}
	if _, isCrossed := s.shared.Design.(*design.Crossed); isCrossed {
		names[futureField.Name] = true
	}
	names.reserve(l.Extras)
	names.reserve(l.FrontierColumns)
	l.Measures = make([]frame.Field, len(measures))
	nameMeasure := func(i int) {
		if l.Measures[i].Name == "" {
			measures[i].Field = names.unique(measures[i].Field)
			l.Measures[i] = measures[i].Field
		}
	}
	for _, g := range slices.Concat(s.shape.Filter, s.shape.Reported) {
		nameMeasure(g.Column)
	}
	// Parameters lead the analysis's own tables too, where no measure goes.
	everywhere := maps.Clone(names)
	for _, table := range l.Own {
		everywhere.reserve(table.Fields)
	}
	for i, parameter := range s.shared.Vary() {
		l.Vary = append(l.Vary, everywhere.unique(analysis.ParameterField(parameter, frame.RoleVary, s.shared.Design.IsText(i))))
	}
	names.reserve(l.Vary)
	for i := range measures {
		nameMeasure(i)
	}
}

// columnOf finds the column of a goal's values, adding one unless a measure is that goal.
func (s *Study) columnOf(g *analysis.Goal, meaning string) int {
	name := g.Expression.Name()
	at := slices.IndexFunc(s.shared.Measures, func(c analysis.MeasureColumn) bool {
		if c.Expression != nil {
			return c.Expression.Value == g.Name
		}
		return c.Measure == name && (s.typical.NamesMeasure(name) || s.sameAsMeasure(g, name))
	})
	if at >= 0 {
		return at
	}
	s.shared.Measures = append(s.shared.Measures, analysis.MeasureColumn{Field: measureField(g.Name, "", meaning+g.Name), Expression: g.Expression})
	return len(s.shared.Measures) - 1
}

func (s *Study) sameAsMeasure(g *analysis.Goal, name string) bool {
	linear, err := s.typical.Linear(g.Expression)
	measure := s.typical.Measure(name)
	return err == nil && measure != nil && measure.Linear() &&
		measure.Expr.Constant == linear.Constant && slices.Equal(measure.Expr.Terms, linear.Terms)
}

// namer keeps column names apart: a user's name that is taken becomes measure[name] or the like.
type namer map[string]bool

func newNamer() namer {
	names := namer{}
	for _, name := range record.ReservedNames() {
		names[name] = true
	}
	return names
}

func (n namer) reserve(fields []frame.Field) {
	for _, field := range fields {
		n[field.Name] = true
	}
}

func (n namer) unique(field frame.Field) frame.Field {
	for n[field.Name] {
		field.Name = models.Name(string(field.Role), field.Name)
	}
	n[field.Name] = true
	return field
}

// TableNames lists every table that some study writes.
func TableNames() []string {
	names := append(record.TableNames(), "sensitivity", "frontier_bands", "regret")
	for _, kind := range kinds.All {
		names = append(names, kind.Tables...)
	}
	return names
}
