package report

import (
	"cmp"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
)

// grid is rows of a table that hold every combination of some levels, the last axis fastest.
type grid struct {
	table *seek.Table
	rows  seek.Span
	axes  []gridAxis
}

type gridAxis struct {
	*seek.Column
	levels, stride int64
}

// newGrid returns nil unless the rows are the product of the parameters' levels.
func newGrid(t *seek.Table, rows seek.Span, columns []*seek.Column, parameters []studyfile.Parameter) *grid {
	if len(columns) == 0 || len(columns) != len(parameters) {
		return nil
	}
	g, stride := &grid{table: t, rows: rows, axes: make([]gridAxis, len(columns))}, int64(1)
	for k, parameter := range slices.Backward(parameters) {
		levels, listed := parameter.Values.(design.Levels)
		if !listed {
			return nil
		}
		g.axes[k], stride = gridAxis{columns[k], levels.Len(), stride}, stride*levels.Len()
	}
	if stride != rows.Len() {
		return nil
	}
	return g
}

// varying counts the axes that have more than one level.
func (g *grid) varying() (n int) {
	for _, a := range g.axes {
		if a.levels > 1 {
			n++
		}
	}
	return n
}

// byImportance orders the axes that vary for drawing: numbers before texts, and then the longer first.
func (g *grid) byImportance() []gridAxis {
	axes := slices.DeleteFunc(slices.Clone(g.axes), func(a gridAxis) bool { return a.levels == 1 })
	slices.SortStableFunc(axes, func(a, b gridAxis) int {
		return cmp.Or(cmp.Compare(a.Type, b.Type), cmp.Compare(b.levels, a.levels))
	})
	return axes
}

// offset is how far an axis has moved a row from the grid's first.
func (g *grid) offset(a gridAxis, row int64) int64 {
	return (row - g.rows.From) / a.stride % a.levels * a.stride
}

// offsets returns about so many of an axis's levels, evenly spaced, as offsets from the grid's first row.
// They include the level of the row to keep, and numbers rise.
func (g *grid) offsets(a gridAxis, most int, keep int64) []int64 {
	offsets := each(seek.Span{To: a.levels}.Thin(most), func(level int64) int64 { return level * a.stride })
	if at, present := slices.BinarySearch(offsets, g.offset(a, keep)); !present {
		offsets[min(at, len(offsets)-1)] = g.offset(a, keep)
	}
	if a.Type == frame.Float {
		slices.SortStableFunc(offsets, func(x, y int64) int { return cmp.Compare(a.Float(g.rows.From+x), a.Float(g.rows.From+y)) })
	}
	return offsets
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
