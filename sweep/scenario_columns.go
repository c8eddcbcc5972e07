package sweep

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/models"
)

var (
	futureField = frame.Field{Name: "future", Type: frame.Int, Meaning: "the future's number, from 0; every policy meets the same futures"}
	labelField  = frame.Field{Name: "label", Type: frame.Text, Meaning: "the scenario's name"}
)

// withScenarioColumns adds to rows of `results` or `best` what follows from the scenario's number:
// its future after the parameters, and its label at the end. Batches and checkpoints hold neither.
func (s *Study) withScenarioColumns(table int, rows *frame.Frame) *frame.Frame {
	if table != record.ResultsTable && table != record.BestTable {
		return rows
	}
	d, scenarios, columns := s.shared.Design, rows.Columns[0].Ints, rows.Columns
	if crossed, isCrossed := d.(*design.Crossed); isCrossed {
		futures := &frame.Column{Field: futureField, Ints: make([]int64, len(scenarios))}
		for row, scenario := range scenarios {
			futures.Ints[row], _ = crossed.Split(scenario)
		}
		columns = slices.Insert(slices.Clone(columns), 1+len(s.layout.Vary), futures)
	}
	futures, _ := design.FutureOf(d, 0)
	if labelled, isLabelled := futures.(design.Labelled); isLabelled {
		labels := &frame.Column{Field: labelField, Texts: make([]string, len(scenarios))}
		for rows.Column(labels.Name) != nil {
			labels.Name = models.Name("scenario", labels.Name) // a parameter or a measure keeps its name
		}
		for row, scenario := range scenarios {
			_, future := design.FutureOf(d, scenario)
			labels.Texts[row] = labelled.Label(future)
		}
		columns = append(slices.Clip(columns), labels)
	}
	return &frame.Frame{Columns: columns}
}

// writtenFields are the columns of a table's file.
func (s *Study) writtenFields(table int) []frame.Field {
	return s.withScenarioColumns(table, frame.New(s.layout.Tables[table].Fields...)).Fields()
}
