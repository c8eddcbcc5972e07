package modeldata

import (
	"iter"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

// Cell identifies a cell or a setting in a set, and in all derived from it.
type Cell struct{ Table, Column, Row int }

// Cells yields the cells of a target.
func (t *Target) Cells() iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		for _, p := range t.parts {
			for _, row := range p.rows {
				if !yield(Cell{t.table, p.column, row}) {
					return
				}
			}
		}
	}
}

// Disjoint returns targets that change each cell of the given ones once, when applied in order.
func (s *Set) Disjoint(targets []*Target) []*Target {
	if len(targets) < 2 {
		return targets
	}
	// A blank tax[221] takes its value from tax, so it must change before tax does.
	var indexed, others []*Target
	seen := map[Cell]bool{}
	for _, t := range targets {
		rest := *t
		rest.parts = nil
		for _, p := range t.parts {
			rows := slices.DeleteFunc(slices.Clone(p.rows), func(row int) bool { return seen[Cell{t.table, p.column, row}] })
			if len(rows) > 0 {
				rest.parts = append(rest.parts, part{p.column, rows})
			}
		}
		for cell := range rest.Cells() {
			seen[cell] = true
		}
		switch {
		case rest.parts == nil:
		case s.isIndexed(t, rest.parts[0].rows[0]):
			indexed = append(indexed, &rest)
		default:
			others = append(others, &rest)
		}
	}
	return append(indexed, others...)
}

// Number returns the number in a cell, or NaN. Inherited says that the cell is an indexed setting
// which takes the value of the general one.
func (s *Set) Number(c Cell) (number float64, inherited bool) {
	if s.field(c.Table, c.Column).Type != models.Number {
		return math.NaN(), false
	}
	numbers := s.values[c.Table][c.Column].numbers
	if c.Table == len(s.tables) && c.Row > 0 && math.IsNaN(numbers[c.Row]) {
		return numbers[0], true
	}
	return numbers[c.Row], false
}
