package scenariotable

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// sums holds a sum for each input column.
type sums []spreadsheet.Sum

// dropTotals leaves out each row that is named as a sum, and is the sum of all the scenarios, of those
// since the total before it, or of every row above. Solved, it would pass for the most extreme future.
func (t *Table) dropTotals() {
	names := t.totalNames()
	all, group, above := make(sums, len(t.Inputs)), make(sums, len(t.Inputs)), make(sums, len(t.Inputs))
	for row := range t.Len() {
		if _, isNamed := names[row]; !isNamed {
			t.add(all, row)
		}
	}
	dropped := map[int]bool{}
	for row := 0; row < t.Len() && len(names) > 0; row++ {
		name, isNamed := names[row]
		// A table's total row in a spreadsheet may show some columns' means.
		isPlain := isNamed && spreadsheet.IsTotalName(name)
		isSum := isNamed && (t.sumsUp(group, row, isPlain) || t.sumsUp(all, row, isPlain) || t.sumsUp(above, row, false))
		t.add(above, row)
		switch {
		case isSum:
			t.warn(t.Place(row), "the row %q is the sum of the others, and is not read", name)
			dropped[row] = true
			clear(group)
			continue
		case isPlain && row == t.Len()-1 && row > 0:
			t.warn(t.Place(row), "the row %q is not the sum of the others, so it is solved as a scenario", name)
		}
		t.add(group, row)
	}
	if len(names) == 0 {
		t.warnOfUnnamedTotal()
	}
	if len(dropped) == 0 {
		return
	}
	t.lines, t.Labels = without(t.lines, dropped), without(t.Labels, dropped)
	for i := range t.Inputs {
		column := &t.Inputs[i]
		column.Cells, column.Numbers = without(column.Cells, dropped), without(column.Numbers, dropped)
	}
}

// totalNames finds the rows that a remark, or the text in the first input, calls a total. A last row
// that alone has no label counts too.
func (t *Table) totalNames() map[int]string {
	names := map[int]string{}
	for _, column := range slices.Concat(t.Inputs[:min(1, len(t.Inputs))], t.remarks) {
		for row, cell := range column.Cells {
			if !cell.IsNumber && spreadsheet.MentionsTotal(cell.Text) {
				names[row] = cell.Text
			}
		}
	}
	if last := t.Len() - 1; last > 1 && names[last] == "" && slices.Index(t.Labels, "") == last {
		names[last] = ""
	}
	return names
}

// warnOfUnnamedTotal keeps the row, as nothing but its numbers marks it, and 1, 2, 3 are scenarios.
func (t *Table) warnOfUnnamedTotal() {
	const leastParts = 3
	last := t.Len() - 1
	if last < leastParts || len(t.Inputs) < 2 || t.Labels != nil {
		return
	}
	above := make(sums, len(t.Inputs))
	for row := range last {
		t.add(above, row)
	}
	if t.sumsUp(above, last, false) {
		t.warn(t.Place(last), "the last row is the sum of the others; it is solved as a scenario, so remove it if it is a total")
	}
}

func (t *Table) add(to sums, row int) {
	for i := range t.Inputs {
		if cell := t.Inputs[i].At(row); cell.IsNumber {
			to[i].Add(cell.Number)
		}
	}
}

// sumsUp reports whether the row has a number, and each of its numbers is its column's sum.
func (t *Table) sumsUp(parts sums, row int, orMean bool) bool {
	checked := false
	for i, sum := range parts {
		cell := t.Inputs[i].At(row)
		if !cell.IsNumber || sum.Count == 0 {
			continue
		}
		if !sum.Is(cell.Number) && (!orMean || !sum.HasMean(cell.Number)) {
			return false
		}
		checked = true
	}
	return checked
}

func without[T any](cells []T, dropped map[int]bool) []T {
	kept := cells[:0]
	for row, cell := range cells {
		if !dropped[row] {
			kept = append(kept, cell)
		}
	}
	return kept
}
