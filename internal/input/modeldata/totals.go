package modeldata

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/models"
)

var totalWords = []string{"total", "totals", "sum", "grand_total", "summe", "gesamt", "合計", "総計", "計"}

// totalTolerance allows for a total of cells that were rounded when they were saved.
const totalTolerance = 1e-3

// dropTotals leaves out a last row or wide column that is named as the sum of the others and is
// that sum. Read as data it would count everything twice.
func (src *source) dropTotals() {
	sheet := src.sheet
	var all, wide []int
	for i, field := range src.fields {
		if field.Type == models.Number && src.from[i] >= 0 {
			all = append(all, src.from[i])
			if i >= len(src.spec.Columns) {
				wide = append(wide, src.from[i])
			}
		}
	}
	if last := len(sheet.Rows) - 1; last > 0 && isTotal(sheet.Rows[last][0].Text) &&
		src.sumsUp(len(all), last, func(column, row int) spreadsheet.Value { return sheet.Rows[row][all[column]] }) {
		sheet.Warn(sheet.At(sheet.Lines[last], ""), "the row %q is the sum of the others, and is not read", sheet.Rows[last][0].Text)
		sheet.Rows, sheet.Lines = sheet.Rows[:last], sheet.Lines[:last]
	}
	last := len(src.fields) - 1
	if len(wide) > 1 && isTotal(src.fields[last].Name) &&
		src.sumsUp(len(sheet.Rows), len(wide)-1, func(row, column int) spreadsheet.Value { return sheet.Rows[row][wide[column]] }) {
		sheet.Warn(src.place, "the column %q is the sum of the others, and is not read", src.fields[last].Name)
		src.fields, src.from = src.fields[:last], src.from[:last]
	}
}

func isTotal(name string) bool { return slices.Contains(totalWords, spreadsheet.Fold(name)) }

// sumsUp reports whether, in each of the series that has a total, the parts add up to the cell after them.
func (src *source) sumsUp(series, parts int, cell func(series, part int) spreadsheet.Value) bool {
	checked := false
	for i := range series {
		total, err := src.sheet.Number(cell(i, parts))
		if err != nil {
			continue
		}
		sum, size := 0.0, 0.0
		for part := range parts {
			number, _ := src.sheet.Number(cell(i, part))
			sum, size = sum+number, size+math.Abs(number)
		}
		if math.Abs(sum-total) > totalTolerance*size {
			return false
		}
		checked = true
	}
	return checked
}
