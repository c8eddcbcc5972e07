package report

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

const (
	// gridOutcomes is how many outcomes are drawn over a grid.
	gridOutcomes = 6
	// curveLevels are the fewest that show a curve's shape.
	curveLevels = 3
)

// isGrid reports whether the scenarios are a grid. Its levels are chosen, not drawn, so they have no distribution.
func (r *result) isGrid() bool { return r.Design == design.Grid }

// isChosen reports whether any parameter's levels are chosen, so that quantiles over all scenarios mean nothing.
func (r *result) isChosen() bool { return r.isGrid() || r.Cross != nil }

// varying lists the outcomes from the given one on that differ between scenarios, and repeat no earlier one.
func (o *outcomes) varying(first int) (fields []int) {
	for k := first; k < len(o.fields); k++ {
		repeats := func(earlier []float64) bool {
			return slices.EqualFunc(earlier, o.columns[k], func(a, b float64) bool { return !differ(a, b) })
		}
		if spreadOf(o.columns[k]).varies() && !slices.ContainsFunc(o.columns[:k], repeats) {
			fields = append(fields, k)
		}
	}
	return fields
}

// gridCells are several quantities over a grid. A cell is read and gets its tip once, however many figures it is in.
type gridCells struct {
	*grid
	page   *page
	fields []frame.Field
	title  func(cell int64) string
	// read gives nil for a cell that has no optimum.
	read func(cell int64) []float64

	values map[int64][]float64
	made   map[int64]int
}

func newGridCells(p *page, g *grid, fields []frame.Field, title func(int64) string, read func(int64) []float64) *gridCells {
	return &gridCells{g, p, fields, title, read, map[int64][]float64{}, map[int64]int{}}
}

// draw gives a figure to each of the first of some fields, and reports whether there is any.
func (c *gridCells) draw(fields []int) bool {
	axes, shown := c.byImportance(), head(fields, gridOutcomes)
	if len(axes) == 0 || len(fields) == 0 {
		return false
	}
	asCurves := axes[0].Type == frame.Float && (len(axes) == 1 || axes[0].levels >= curveLevels) && combinations(axes[1:], chart.Colours) != nil
	figures := each(shown, func(k int) figure {
		l := &landscape{
			grid: c.grid, field: c.fields[k], budget: pageCells / len(shown), best: c.cells.From, maximize: true, tips: c.tips,
			at: func(cell int64) float64 { return c.value(cell, k) },
		}
		if !asCurves {
			return l.figure()
		}
		f := l.curves(axes[0], axes[1:], len(shown) > 1)
		f.Title = "" // the axes say it all
		return f
	})
	if len(axes) > 2 && !asCurves { // each has several maps already
		for _, f := range figures {
			c.page.figure(f)
		}
	} else {
		c.page.plots(figures)
	}
	if !asCurves && len(axes) > 1 {
		c.page.caption("In these maps, darker is greater.")
	}
	if len(shown) < len(fields) {
		c.page.caption("The tables have %s that vary.", words.Count(len(fields)-len(shown), "more measure"))
	}
	return true
}

func (c *gridCells) value(cell int64, field int) float64 {
	values, read := c.values[cell]
	if !read {
		values = c.read(cell)
		c.values[cell] = values
	}
	if values == nil {
		return math.NaN()
	}
	return values[field]
}

func (c *gridCells) tips(cells []int64) map[int64]int {
	for _, cell := range cells {
		if c.made[cell] != 0 {
			continue
		}
		var outcome tipGroup
		for k, field := range head(c.fields, tipDecisions) {
			outcome.add(field.Name, amount(c.value(cell, k), field.Unit))
		}
		c.made[cell] = c.page.tips.add(c.title(cell), settingTips(columnsOf(c.axes), c.row(cell)), outcome)
	}
	return c.made
}
