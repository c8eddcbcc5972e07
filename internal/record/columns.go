package record

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// appendResults adds rows with the columns of `results`.
func (r *Recorder) appendResults(f *frame.Frame, points []Point, ids []int64, index func(int) int64) {
	n := len(points)
	rest := r.appendLead(f, n)
	numbers := extend(&rest.next().Ints, n)
	for i := range numbers {
		numbers[i] = index(i)
	}
	r.appendCoordinates(&rest, numbers)
	statuses, objectives := extend(&rest.next().Texts, n), extend(&rest.next().Floats, n)
	for k := range r.layout.Extras {
		extras := extend(&rest.next().Floats, n)
		for i := range points {
			extras[i] = points[i].Extra(k)
		}
	}
	gaps := extend(&rest.next().Floats, n)
	copy(extend(&rest.next().Ints, n), ids)
	messages := extend(&rest.next().Texts, n)
	for i := range points {
		p := &points[i]
		statuses[i], objectives[i], gaps[i], messages[i] = p.Status.String(), p.Objective, p.Gap, p.Message
	}
	for k, column := range rest {
		cells := extend(&column.Floats, n)
		for i := range points {
			cells[i] = math.NaN()
			if points[i].Solution != nil {
				cells[i] = points[i].Solution.Measures[k]
			}
		}
	}
}

// columns are those of a table that are still to be filled for some new rows.
type columns []*frame.Column

func (c *columns) next() *frame.Column {
	first := (*c)[0]
	*c = (*c)[1:]
	return first
}

// appendLead adds the scenario and its parameters to n new rows.
func (r *Recorder) appendLead(f *frame.Frame, n int) columns {
	rest := columns(f.Columns)
	fill(&rest.next().Ints, n, r.scenario)
	for _, value := range r.vary {
		AppendValue(rest.next(), n, value)
	}
	return rest
}

func (r *Recorder) appendCoordinates(rest *columns, points []int64) {
	at := make([]spreadsheet.Value, len(r.layout.Coordinates))
	if len(at) == 0 {
		return
	}
	for _, index := range points {
		if r.Coordinates != nil {
			r.Coordinates(index, at)
		}
		for k, value := range at {
			AppendValue((*rest)[k], 1, value)
		}
	}
	*rest = (*rest)[len(at):]
}

// AppendValue adds a value to a column n times.
func AppendValue(column *frame.Column, n int, value spreadsheet.Value) {
	switch {
	case column.Type == frame.Text:
		fill(&column.Texts, n, value.String())
	case column.Type != frame.Float && value.IsNumber:
		fill(&column.Ints, n, int64(value.Number))
	case column.Type != frame.Float:
		fill(&column.Ints, n, frame.NullInt)
	case value.IsNumber:
		fill(&column.Floats, n, value.Number)
	default:
		fill(&column.Floats, n, math.NaN())
	}
}

// appendDetails adds rows to `variables` or `duals`.
func appendDetails(f *frame.Frame, scenario, owner int64, n *NamedValues) {
	fill(&f.Columns[0].Ints, len(n.Index), scenario)
	fill(&f.Columns[1].Ints, len(n.Index), owner)
	names := extend(&f.Columns[2].Texts, len(n.Index))
	for i, at := range n.Index {
		names[i] = n.Names[at]
	}
	copy(extend(&f.Columns[3].Floats, len(n.Values)), n.Values)
}

// extend lengthens a column by n and returns the new cells, which the caller must set.
func extend[T any](column *[]T, n int) []T {
	old := len(*column)
	if old+n > cap(*column) {
		*column = slices.Grow(*column, max(n, old)) // append alone grows a long column by only a quarter
	}
	*column = (*column)[:old+n]
	return (*column)[old:]
}

func fill[T any](column *[]T, n int, value T) {
	cells := extend(column, n)
	for i := range cells {
		cells[i] = value
	}
}

// Truth is the cell of a column of truth values.
func Truth(value bool) spreadsheet.Value {
	if value {
		return spreadsheet.Number(1)
	}
	return spreadsheet.Number(0)
}
