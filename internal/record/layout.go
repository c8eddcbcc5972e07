package record

import (
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// Layout is a study's columns, with names that are all different. Arrange makes its tables from them.
type Layout struct {
	Outcome manifest.Outcome
	// Objective is the column `objective`, and Maximize its sense.
	Objective frame.Field
	Maximize  bool
	// The columns of the scenario's parameters, of a point's place and own values, and of a solution.
	Vary, Coordinates, Extras, Measures []frame.Field
	// Filter is what the table `frontier` is filtered on; none for no such table.
	Filter []Criterion
	// FrontierColumns end that table, after `tradeoff_rate` if Rates is set.
	FrontierColumns []frame.Field
	Rates           bool
	// Own are the analysis's tables, without the scenario and its parameters, which lead every row.
	Own []Table
	// KeepVariables and KeepDuals ask for the detail tables. Variables and Rows are about how many a point can add to each.
	KeepVariables, KeepDuals bool
	Variables, Rows          int

	// Tables are the common tables, with no fields where the study does not write one, and then the analysis's.
	Tables []Table
	// Unsent takes the place of Vary where those are very many. Only the files have these columns.
	Unsent []frame.Field
}

// Criterion is one of the measures with a sense: 1 to minimise, -1 to maximise.
type Criterion struct {
	Column int
	Sign   float64
}

// ofChoices reports whether the points are choices, so that the frontier lists points rather than solutions.
func (l *Layout) ofChoices() bool { return l.Outcome == manifest.BestPoint }

// ofDraws reports whether the points are draws, so many that measures are written once for each solution.
func (l *Layout) ofDraws() bool { return l.Outcome == manifest.MeanByShare }

// mostSent is the most parameters that blocks carry. Just to describe 100,000 takes 50 MB in every batch.
const mostSent = 1000

// Arrange fills in Tables.
func (l *Layout) Arrange() {
	if len(l.Vary) > mostSent {
		l.Vary, l.Unsent = nil, l.Vary
	}
	var fields [commonTables][]frame.Field
	lead := append([]frame.Field{ScenarioField}, l.Vary...)
	counts, pointMeasures := []frame.Field{solutionField, countField, shareField}, l.Measures
	if l.ofDraws() {
		counts, pointMeasures = append(counts, shareLowField, shareHighField), nil
	}
	fields[ResultsTable] = slices.Concat(lead, []frame.Field{PointField}, l.Coordinates, []frame.Field{StatusField, l.Objective},
		l.Extras, []frame.Field{gapField, solutionField, MessageField}, pointMeasures)
	fields[SolutionsTable] = slices.Concat(lead, counts, l.Measures)
	if l.ofChoices() {
		fields[BestTable] = fields[ResultsTable]
	}
	if l.Filter != nil {
		fields[FrontierTable] = slices.Concat(lead, l.frontierFields())
	}
	if l.KeepVariables {
		fields[VariablesTable] = detailFields(solutionField, "the variable", "its value; zeros are left out")
	}
	if l.KeepDuals {
		fields[DualsTable] = detailFields(PointField, "the row or bound", "the objective's change per unit increase of the limit; zeros are left out")
	}
	l.Tables = nil
	for id, name := range tableNames {
		l.Tables = append(l.Tables, Table{name, fields[id]})
	}
	for _, own := range l.Own {
		l.Tables = append(l.Tables, Table{own.Name, slices.Concat(lead, own.Fields)})
	}
}

func (l *Layout) frontierFields() (fields []frame.Field) {
	for _, column := range l.frontierOrder() {
		fields = append(fields, l.Measures[column])
	}
	if l.ofChoices() {
		fields = append(fields, l.Coordinates...)
	}
	fields = append(fields, solutionField)
	if l.Rates {
		fields = append(fields, rateField)
	}
	return append(fields, l.FrontierColumns...)
}

// frontierOrder lists the measure columns with the objectives first.
func (l *Layout) frontierOrder() (order []int) {
	for _, g := range l.Filter {
		if !slices.Contains(order, g.Column) {
			order = append(order, g.Column)
		}
	}
	objectives := len(order)
	for column := range l.Measures {
		if !slices.Contains(order[:objectives], column) {
			order = append(order, column)
		}
	}
	return order
}

// criteria returns a solution's values of the Filter, in the minimised sense.
func (l *Layout) criteria(s *Solution) []float64 {
	vector := make([]float64, len(l.Filter))
	for k, c := range l.Filter {
		vector[k] = c.Sign * s.Measures[c.Column]
	}
	return vector
}

// PointAt reads a row of `results` back, as far as it has numbers: a coordinate that is text is NaN.
func (l *Layout) PointAt(results *frame.Frame, row int) (coordinates []float64, p Point) {
	read := func(fields []frame.Field) []float64 {
		cells := slices.Repeat([]float64{math.NaN()}, len(fields))
		for k, field := range fields {
			if column := results.Column(field.Name); column != nil && column.Type == frame.Float {
				cells[k] = column.Floats[row]
			}
		}
		return cells
	}
	return read(l.Coordinates), Point{
		Status:    Status(slices.Index(statusNames[:], results.Column(StatusField.Name).Texts[row])),
		Message:   strings.Clone(results.Column(MessageField.Name).Texts[row]),
		Objective: results.Column(ObjectiveField.Name).Floats[row], Extras: read(l.Extras), Solution: &Solution{Measures: read(l.Measures)},
	}
}
