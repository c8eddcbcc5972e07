package spreadsheet

import "math"

// Column is a named column of a table. One of Cells and Numbers holds its rows.
type Column struct {
	Name  string
	Cells []Value
	// Numbers takes a quarter of the memory, for a file that has only numbers in the column. NaN is blank.
	Numbers []float64
	// Unreadable says why the column's rows are all blank, as when it holds lists.
	Unreadable string
}

// Len is the number of rows.
func (c *Column) Len() int { return len(c.Cells) + len(c.Numbers) }

// At returns a row's cell.
func (c *Column) At(row int) Value {
	switch {
	case c.Cells != nil:
		return c.Cells[row]
	case math.IsNaN(c.Numbers[row]):
		return Value{}
	}
	return Number(c.Numbers[row])
}

// Columns returns the records by column.
func (r *Records) Columns() []Column {
	columns := make([]Column, len(r.Header))
	for i, name := range r.Header {
		columns[i] = Column{Name: name, Cells: make([]Value, len(r.Rows))}
		for row, cells := range r.Rows {
			columns[i].Cells[row] = cells[i]
		}
	}
	return columns
}

// Respell gives each title that differs from a known name only in case or spacing that name's
// spelling. It returns the titles that then appear more than once.
func Respell(titles, known []string) (repeated []string) {
	spelling, exact := map[string]string{}, map[string]bool{}
	for _, name := range known {
		exact[name] = true
		if _, taken := spelling[Fold(name)]; !taken {
			spelling[Fold(name)] = name
		}
	}
	seen := make(map[string]bool, len(titles))
	for i, title := range titles {
		if name, found := spelling[Fold(title)]; found && !exact[title] {
			titles[i] = name
		}
		if seen[titles[i]] {
			repeated = append(repeated, titles[i])
		}
		seen[titles[i]] = true
	}
	return repeated
}
