package modeldata

import (
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/models"
)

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
	if last := len(sheet.Rows) - 1; last > 0 && spreadsheet.IsTotalName(sheet.Rows[last][0].Text) &&
		src.sumsUp(len(all), last, func(column, row int) spreadsheet.Value { return sheet.Rows[row][all[column]] }) {
		sheet.Warn(sheet.At(sheet.Lines[last], ""), "the row %q is the sum of the others, and is not read", sheet.Rows[last][0].Text)
		sheet.Rows, sheet.Lines = sheet.Rows[:last], sheet.Lines[:last]
	}
	last := len(src.fields) - 1
	if len(wide) > 1 && spreadsheet.IsTotalName(src.fields[last].Name) &&
		src.sumsUp(len(sheet.Rows), len(wide)-1, func(row, column int) spreadsheet.Value { return sheet.Rows[row][wide[column]] }) {
		sheet.Warn(src.place, "the column %q is the sum of the others, and is not read", src.fields[last].Name)
		src.fields, src.from = src.fields[:last], src.from[:last]
	}
}

// sumsUp reports whether, in each of the series that has a total, the parts add up to the cell after them.
func (src *source) sumsUp(series, parts int, cell func(series, part int) spreadsheet.Value) bool {
	checked := false
	for i := range series {
		total, err := src.sheet.Number(cell(i, parts))
		if err != nil {
			continue
		}
		var sum spreadsheet.Sum
		for part := range parts {
			number, _ := src.sheet.Number(cell(i, part))
			sum.Add(number)
		}
		if !sum.Is(total) {
			return false
		}
		checked = true
	}
	return checked
}
