package modeldata

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/tolerance"
	"github.com/ecosweep/ecosweep/models"
)

var errNotNumber = errors.New("only a number can be scaled or added to")

// Assign gives every cell of the target a value. A blank value restores an optional cell's default.
// After an error the set is as it was, here and in Scale and Add.
func (s *Set) Assign(t *Target, v spreadsheet.Value) error {
	v.Text = spreadsheet.Clean(v.Text)
	return s.rewrite(t, func(field *models.Field, column *cells, rows []int) (int, error) {
		value, err := interpret(field, v, studyNumber)
		if err == nil {
			err = s.checkRefers(field, value)
		}
		if v.IsBlank() && s.isIndexed(t, rows[0]) {
			value, err = blank, nil
		}
		for _, row := range rows {
			column.put(row, value)
		}
		return rows[0], err
	})
}

// Scale multiplies the target's cells. Those that are blank and have no default stay blank.
func (s *Set) Scale(t *Target, factor float64) error {
	return s.compute(t, func(number float64) float64 { return number * factor })
}

// Add adds to the target's cells. Those that are blank and have no default stay blank.
func (s *Set) Add(t *Target, amount float64) error {
	return s.compute(t, func(number float64) float64 { return number + amount })
}

// IsBlank reports whether none of the target's cells has a value, so that Scale and Add do nothing.
func (s *Set) IsBlank(t *Target) bool {
	for _, p := range t.parts {
		column := s.values[t.table][p.column]
		for _, row := range p.rows {
			if !column.isBlank(row) || s.isIndexed(t, row) && !column.isBlank(0) {
				return false
			}
		}
	}
	return true
}

// isIndexed reports whether a row of the target is a setting such as tax[221].
func (s *Set) isIndexed(t *Target, row int) bool { return t.table == len(s.tables) && row > 0 }

func (s *Set) compute(t *Target, apply func(float64) float64) error {
	return s.rewrite(t, func(field *models.Field, column *cells, rows []int) (int, error) {
		if field.Type != models.Number {
			return rows[0], errNotNumber
		}
		for _, row := range rows {
			number := column.numbers[row]
			if math.IsNaN(number) && s.isIndexed(t, row) {
				number = column.numbers[0]
			}
			if math.IsNaN(number) {
				continue
			}
			column.numbers[row] = snap(field.Domain, apply(number))
			if err := checkDomain(field.Domain, column.numbers[row]); err != nil {
				return row, err
			}
		}
		return 0, nil
	})
}

// snap undoes a rounding error that would put a number outside its domain.
func snap(domain models.Domain, number float64) float64 {
	nearest := number
	switch domain {
	case models.Count:
		nearest = math.Round(number)
	case models.Fraction:
		nearest = min(max(number, 0), 1)
	case models.NonNegative:
		nearest = max(number, 0)
	}
	if math.Abs(number-nearest) <= tolerance.CellRounding*max(1, nearest) {
		return nearest
	}
	return number
}

// cellEdit changes some rows of a column. With an error it returns the row at fault.
type cellEdit func(field *models.Field, column *cells, rows []int) (int, error)

// try lets edit change a copy of just the target's cells.
func (s *Set) try(t *Target, edit cellEdit) error {
	for _, p := range t.parts {
		few, places := s.values[t.table][p.column].gather(p.rows)
		if at, err := edit(s.field(t.table, p.column), few, places); err != nil {
			return t.place.Errorf("%s: %v", s.cellAddress(t.table, p.column, p.rows[at]), err)
		}
	}
	return nil
}

// rewrite lets edit change a copy of each of the target's columns.
func (s *Set) rewrite(t *Target, edit cellEdit) error {
	if s.isTrial && t.table < len(s.tables) {
		return s.try(t, edit)
	}
	columns := slices.Clone(s.values[t.table])
	for _, p := range t.parts {
		if !s.owned[columns[p.column]] {
			columns[p.column] = columns[p.column].clone()
		}
		if s.owned != nil {
			s.owned[columns[p.column]] = true
		}
		if row, err := edit(s.field(t.table, p.column), columns[p.column], p.rows); err != nil {
			return t.place.Errorf("%s: %v", s.cellAddress(t.table, p.column, row), err)
		}
	}
	if s.isTrial {
		return nil
	}
	s.values = slices.Clone(s.values)
	s.values[t.table] = columns
	s.changes = &change{target: t, earlier: s.changes}
	return nil
}

func (c *catalog) field(table, column int) *models.Field {
	if table == len(c.tables) {
		return c.settings[column].field
	}
	return &c.tables[table].fields[column]
}

func (c *catalog) cellAddress(table, column, row int) string {
	if table == len(c.tables) {
		return c.settings[column].names[row]
	}
	l := c.tables[table]
	return fmt.Sprintf("%s[%s].%s", l.spec.Name, l.address(row), l.fields[column].Name)
}
