package design

import "github.com/ecosweep/ecosweep/internal/input/spreadsheet"

// Labelled is a design whose scenarios have names.
type Labelled interface {
	Design
	// Label is a scenario's name, or "" if it has none.
	Label(index int64) string
}

// FromColumns returns the table design whose scenario i takes row i of each column. There is at
// least one column, and all have the same length. With labels, one for each row, it is Labelled.
func FromColumns(columns []spreadsheet.Column, labels []string) Design {
	if labels == nil {
		return table(columns)
	}
	return labelledTable{columns, labels}
}

type table []spreadsheet.Column

func (t table) Len() int64                { return int64(t[0].Len()) }
func (t table) IsText(parameter int) bool { return List(t[parameter].Cells).IsText() }

func (t table) Probes(parameter int) []spreadsheet.Value {
	column := &t[parameter]
	values := make(List, column.Len())
	for row := range values {
		values[row] = column.At(row)
	}
	return values.Probes()
}

func (t table) At(index int64, out []spreadsheet.Value) {
	for i := range t {
		out[i] = t[i].At(int(index))
	}
}

type labelledTable struct {
	table
	labels []string
}

func (t labelledTable) Label(index int64) string { return t.labels[index] }
