package report

import (
	"cmp"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
)

// checkedCells of a grid are compared with the levels that their places imply.
const checkedCells = 1000

// grid is cells that hold every combination of some levels, the last axis fastest.
type grid struct {
	table *seek.Table
	cells seek.Span
	// row finds a cell's levels in the table.
	row  func(cell int64) int64
	axes []gridAxis
}

type gridAxis struct {
	*seek.Column
	levels, stride int64
}

// rowGrid has a cell for each of some rows. It is nil unless they are the product of the columns' levels.
func rowGrid(t *seek.Table, rows seek.Span, columns []*seek.Column) *grid {
	return findGrid(&grid{table: t, cells: rows, row: func(cell int64) int64 { return cell }}, columns)
}

// scenarioGrid has a cell for each scenario. It is nil unless all are there, and are such a product.
func (r *result) scenarioGrid() *grid {
	if !r.isGrid() || r.Partial != nil {
		return nil
	}
	return findGrid(&grid{table: r.table("results"), cells: seek.Span{To: r.Scenarios}, row: r.firstRow}, r.parameters())
}

// findGrid reads the number of each axis's levels off the table: they run until a slower axis moves.
func findGrid(g *grid, columns []*seek.Column) *grid {
	first, stride := g.cells.From, int64(1)
	g.axes = make([]gridAxis, len(columns))
	for k, column := range slices.Backward(columns) {
		levels := g.cells.Len() / stride
		for level := int64(1); k > 0 && level < levels; level++ {
			if !g.agree(columns[:k], first, first+level*stride) {
				levels = level
			}
		}
		g.axes[k], stride = gridAxis{column, levels, stride}, stride*max(1, levels)
	}
	if len(columns) == 0 || stride != g.cells.Len() {
		return nil
	}
	for _, cell := range g.cells.Sample(checkedCells) {
		for k, a := range g.axes {
			if !g.agree(columns[k:k+1], cell, first+g.offset(a, cell)) {
				return nil
			}
		}
	}
	return g
}

func (g *grid) agree(columns []*seek.Column, cell, other int64) bool {
	a, b := g.row(cell), g.row(other)
	return !slices.ContainsFunc(columns, func(c *seek.Column) bool {
		if c.Type == frame.Text {
			return c.Text(a) != c.Text(b)
		}
		return c.Float(a) != c.Float(b)
	})
}

// byImportance orders the axes that vary for drawing: numbers before texts, and then the longer first.
func (g *grid) byImportance() []gridAxis {
	axes := slices.DeleteFunc(slices.Clone(g.axes), func(a gridAxis) bool { return a.levels == 1 })
	slices.SortStableFunc(axes, func(a, b gridAxis) int {
		return cmp.Or(cmp.Compare(a.Type, b.Type), cmp.Compare(b.levels, a.levels))
	})
	return axes
}

// offset is how far an axis has moved a cell from the grid's first.
func (g *grid) offset(a gridAxis, cell int64) int64 {
	return (cell - g.cells.From) / a.stride % a.levels * a.stride
}

// level is a numeric axis's value at an offset.
func (g *grid) level(a gridAxis, offset int64) float64 { return a.Float(g.row(g.cells.From + offset)) }

// offsets returns about so many of an axis's levels, evenly spaced, as offsets from the grid's first cell.
// They include the level of the cell to keep, and numbers rise.
func (g *grid) offsets(a gridAxis, most int, keep int64) []int64 {
	offsets := each(seek.Span{To: a.levels}.Thin(most), func(level int64) int64 { return level * a.stride })
	if at, present := slices.BinarySearch(offsets, g.offset(a, keep)); !present {
		offsets[min(at, len(offsets)-1)] = g.offset(a, keep)
	}
	if a.Type == frame.Float {
		slices.SortStableFunc(offsets, func(x, y int64) int { return cmp.Compare(g.level(a, x), g.level(a, y)) })
	}
	return offsets
}

func columnsOf(axes []gridAxis) []*seek.Column {
	return each(axes, func(a gridAxis) *seek.Column { return a.Column })
}

// combinations returns the offset of every combination of some axes' levels, or nil if there are more than so many.
func combinations(axes []gridAxis, most int) []int64 {
	offsets := []int64{0}
	for _, a := range axes {
		if int64(len(offsets))*a.levels > int64(most) {
			return nil
		}
		var longer []int64
		for _, offset := range offsets {
			for level := range a.levels {
				longer = append(longer, offset+level*a.stride)
			}
		}
		offsets = longer
	}
	return offsets
}
