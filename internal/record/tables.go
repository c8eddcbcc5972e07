package record

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// The tables that any analysis may write, by their place in Layout.Tables.
const (
	ResultsTable = iota
	FrontierTable
	SolutionsTable
	BestTable
	VariablesTable
	DualsTable
	commonTables
)

var tableNames = [commonTables]string{"results", "frontier", "solutions", "best", "variables", "duals"}

// TableNames lists those tables.
func TableNames() []string { return slices.Clone(tableNames[:]) }

// Table is a table's name and columns.
type Table struct {
	Name   string
	Fields []frame.Field
}

// The columns with fixed names.
var (
	ScenarioField  = frame.Field{Name: "scenario", Type: frame.Int, Meaning: "the scenario's number, from 0"}
	PointField     = frame.Field{Name: "point", Type: frame.Int, Meaning: "the point's number in its scenario, from 0"}
	StatusField    = frame.Field{Name: "status", Type: frame.Text, Meaning: "optimal, infeasible, unbounded, time_limit, rejected or error"}
	ObjectiveField = frame.Field{Name: "objective", Type: frame.Float}
	gapField       = frame.Field{Name: "gap", Type: frame.Float, Meaning: "the relative distance to the solver's proven bound"}
	solutionField  = frame.Field{Name: "solution", Type: frame.Int, Meaning: "the solution's number in its scenario, from 0"}
	MessageField   = frame.Field{Name: "message", Type: frame.Text, Meaning: "why the point is not optimal"}
	countField     = frame.Field{Name: "count", Type: frame.Int, Meaning: "the points that have this solution"}
	shareField     = frame.Field{Name: "share", Type: frame.Float, Meaning: "the share of the scenario's points, or of all weights, that have this solution"}
	shareLowField  = frame.Field{Name: "share_low", Type: frame.Float, Meaning: "the lower end of the share's 95% interval"}
	shareHighField = frame.Field{Name: "share_high", Type: frame.Float, Meaning: "the upper end of the share's 95% interval"}
	rateField      = frame.Field{Name: "tradeoff_rate", Type: frame.Float, Meaning: "the second objective's change per unit of the first, on the edge to the next row"}
)

// ReservedNames are the column names that a user's parameter or measure never gets, whichever tables a study writes.
func ReservedNames() []string {
	names := []string{"follower_objective"}
	for _, field := range []frame.Field{
		ScenarioField, PointField, StatusField, ObjectiveField, gapField, solutionField,
		MessageField, countField, shareField, shareLowField, shareHighField, rateField,
	} {
		names = append(names, field.Name)
	}
	return names
}

func detailFields(owner frame.Field, name, value string) []frame.Field {
	return []frame.Field{ScenarioField, owner, {Name: "name", Type: frame.Text, Meaning: name}, {Name: "value", Type: frame.Float, Meaning: value}}
}
