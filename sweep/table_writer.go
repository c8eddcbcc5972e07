package sweep

import (
	"path/filepath"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/models"
)

var (
	futureField = frame.Field{Name: "future", Type: frame.Int, Meaning: "the future's number, from 0; every policy meets the same futures"}
	labelField  = frame.Field{Name: "label", Type: frame.Text, Meaning: "the scenario's name"}
)

// widenedCells bounds the memory of rows that have had their parameters added.
const widenedCells = 1 << 20

// tableWriter writes a table's file. It adds the columns that follow from a scenario's number, and
// so are in no batch or checkpoint: the future, the label, and parameters that are very many.
type tableWriter struct {
	*frame.Writer
	design design.Design
	// whole has the file's columns, and own those of them that a block has. It is nil if none is added.
	whole, own     *frame.Frame
	parameters     []*frame.Column
	future, labels *frame.Column
}

func (s *Study) createTable(dir string, id int, notes map[string]string) (w *tableWriter, err error) {
	table := s.layout.Tables[id]
	w = &tableWriter{design: s.shared.Design, own: frame.New(table.Fields...)}
	if id != record.VariablesTable && id != record.DualsTable {
		w.parameters = frame.New(s.layout.Unsent...).Columns
	}
	whole := &frame.Frame{Columns: slices.Concat(w.own.Columns[:1], w.parameters, w.own.Columns[1:])}
	hasPoints := id == record.ResultsTable || id == record.BestTable
	if _, isCrossed := w.design.(*design.Crossed); isCrossed && hasPoints {
		w.future = &frame.Column{Field: futureField}
		whole.Columns = slices.Insert(whole.Columns, 1+len(s.shared.Vary()), w.future)
	}
	futures, _ := design.FutureOf(w.design, 0)
	if _, isLabelled := futures.(design.Labelled); isLabelled && hasPoints {
		w.labels = &frame.Column{Field: labelField}
		for whole.Column(w.labels.Name) != nil {
			w.labels.Name = models.Name("scenario", w.labels.Name) // a parameter or a measure keeps its name
		}
		whole.Columns = append(whole.Columns, w.labels)
	}
	if len(whole.Columns) > len(table.Fields) {
		w.whole = whole
	}
	if w.Writer, err = frame.CreateWithNotes(filepath.Join(dir, table.Name+".arrow"), whole.Fields(), notes); err != nil {
		return nil, err
	}
	return w, nil
}

// Append adds rows of a block.
func (w *tableWriter) Append(rows *frame.Frame) error {
	if w.whole == nil {
		return w.Writer.Append(rows)
	}
	step := max(1, widenedCells/len(w.whole.Columns))
	for from := 0; from < rows.Len(); from += step {
		w.whole.Reset()
		w.own.AppendRows(rows, from, min(from+step, rows.Len()))
		w.describe(w.own.Columns[0].Ints)
		if err := w.Writer.Append(w.whole); err != nil {
			return err
		}
	}
	return nil
}

// describe fills the added columns.
func (w *tableWriter) describe(scenarios []int64) {
	values := make([]spreadsheet.Value, len(w.parameters))
	for row, scenario := range scenarios {
		futures, future := design.FutureOf(w.design, scenario)
		if w.future != nil {
			w.future.Ints = append(w.future.Ints, future)
		}
		if w.labels != nil {
			w.labels.Texts = append(w.labels.Texts, futures.(design.Labelled).Label(future))
		}
		if len(values) > 0 && (row == 0 || scenario != scenarios[row-1]) {
			w.design.At(scenario, values)
		}
		for i, column := range w.parameters {
			record.AppendValue(column, 1, values[i])
		}
	}
}
