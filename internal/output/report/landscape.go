package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

const (
	// pageCells is how many cells the heat maps of one section have together.
	pageCells = 2500
	// mapSide is the most levels along a side of a map, or along a line.
	mapSide, lineLevels = 60, 400
	// mapPanels is the most maps that show further axes. Beyond it one map cuts through the best point.
	mapPanels = 9
	// tipReason is the length of a message in a tip.
	tipReason = 160
)

// landscape is a value over a grid, to be drawn as curves or as heat maps.
type landscape struct {
	*grid
	field frame.Field
	// at is a cell's value, or NaN if it has no optimum.
	at func(cell int64) float64
	// tips gives the tips of the cells that are drawn.
	tips   func(cells []int64) map[int64]int
	hint   string // what the tips hold
	budget int    // of cells
	suffix string // of the figure's title
	// isBest, if set, tells the cells to mark. One of them is best, which is then always drawn.
	isBest   func(cell int64) bool
	best     int64
	maximize bool
}

// rowLandscape is a column over a grid of its table's rows, with the best marked. Title names a row in its tip.
func (r *result) rowLandscape(p *page, g *grid, value *seek.Column, field frame.Field, goal manifest.Goal, title func(row int64) string) *landscape {
	status := g.table.Column("status")
	l := &landscape{grid: g, field: field, budget: pageCells, best: bestRow(g.table, g.cells, value, goal), maximize: goal.Maximize}
	l.at = func(row int64) float64 {
		if !isOptimal(status, row) {
			return math.NaN()
		}
		return value.Float(row)
	}
	peak := l.at(l.best)
	l.isBest = func(row int64) bool { return known(peak) && !differ(l.at(row), peak) }
	l.tips = func(rows []int64) map[int64]int { return r.rowTips(p, l, rows, title) }
	if status.Type == frame.Text {
		l.hint = r.pointingHint()
	}
	return l
}

func (l *landscape) marked(cell int64) bool { return l.isBest != nil && l.isBest(cell) }

func (l *landscape) heading() string {
	axes := each(l.byImportance(), func(a gridAxis) string { return words.Name(a.Name) })
	return words.Name(l.field.Name) + " by " + words.List(axes, namedSettings) + l.suffix
}

// figure draws a curve along one axis of numbers, and otherwise maps.
func (l *landscape) figure() figure {
	switch axes := l.byImportance(); {
	case len(axes) == 0:
		return figure{}
	case len(axes) == 1 && axes[0].Type == frame.Float:
		return l.curves(axes[0], nil, false)
	case len(axes) == 1 && l.isBest == nil:
		return l.bars(axes[0])
	case len(axes) == 1:
		return l.maps(gridAxis{Column: &seek.Column{Field: frame.Field{Type: frame.Text}}, levels: 1, stride: 1}, axes[0], nil)
	default:
		return l.maps(axes[0], axes[1], axes[2:])
	}
}

// curves draws the value along one axis, for each combination of the others. They are few enough to have a colour each.
func (l *landscape) curves(x gridAxis, others []gridAxis, small bool) figure {
	starts := combinations(others, chart.Colours)
	offsets := l.offsets(x, min(lineLevels, l.budget/len(starts)), l.best)
	var cells []int64
	for _, start := range starts {
		cells = append(cells, each(offsets, func(offset int64) int64 { return l.cells.From + start + offset })...)
	}
	tips, plot := l.tips(cells), &chart.Plot{X: chart.Axis{Title: label(x.Field)}, Y: chart.Axis{Title: label(l.field)}, Small: small}
	for curve := range slices.Chunk(cells, len(offsets)) {
		series := chart.Series{Name: settings(columnsOf(others), l.row(curve[0])), Colour: len(plot.Series)}
		for _, cell := range curve {
			point := chart.Point{X: x.Float(l.row(cell)), Y: l.at(cell), Tip: tips[cell]}
			series.Points = append(series.Points, point)
			if l.marked(cell) {
				plot.Landmarks = append(plot.Landmarks, chart.Point{X: point.X, Y: point.Y, Label: pick(plot.Landmarks == nil, "best", "")})
			}
		}
		series.Line = series.Points
		plot.Series = append(plot.Series, series)
	}
	return figure{Title: l.heading(), Chart: plot, Caption: l.caption(cells)}
}

// bars draws the value at each level of the only axis.
func (l *landscape) bars(a gridAxis) figure {
	cells := each(l.offsets(a, pageCategories, l.best), func(offset int64) int64 { return l.cells.From + offset })
	tips, texts, bars := l.tips(cells), words.Numbers(each(cells, l.at)), &chart.Bars{Axis: label(l.field)}
	for i, cell := range cells {
		value := chart.Interval{Value: l.at(cell), Low: math.NaN(), High: math.NaN()}
		bars.Rows = append(bars.Rows, chart.Bar{Label: setting(a.Column, l.row(cell)), Values: []chart.Interval{value}, Texts: texts[i : i+1], Tip: tips[cell]})
	}
	return figure{Title: l.heading(), Chart: bars, Caption: l.caption(cells)}
}

func (l *landscape) maps(x, y gridAxis, others []gridAxis) figure {
	panels := combinations(others, mapPanels)
	if panels == nil {
		panels = []int64{l.best - l.cells.From - l.offset(x, l.best) - l.offset(y, l.best)}
	}
	perPanel := l.budget / len(panels)
	ys := l.offsets(y, min(mapSide, max(int(math.Sqrt(float64(perPanel))), perPanel/int(x.levels))), l.best)
	xs := l.offsets(x, min(mapSide, perPanel/len(ys)), l.best)
	var cells []int64
	for _, panel := range panels {
		for _, dy := range ys {
			cells = append(cells, each(xs, func(dx int64) int64 { return l.cells.From + panel + dy + dx })...)
		}
	}
	heat := &chart.Heat{X: label(x.Field), Y: label(y.Field), Title: label(l.field), Maximize: l.maximize}
	heat.Columns, heat.ColumnNumbers = l.levels(x, xs)
	heat.Rows, heat.RowNumbers = l.levels(y, ys)
	tips := l.tips(cells)
	for panel := range slices.Chunk(cells, len(xs)*len(ys)) {
		heat.Panels = append(heat.Panels, chart.Panel{Title: settings(columnsOf(others), l.row(panel[0])), Cells: each(panel, func(cell int64) chart.Cell {
			return chart.Cell{Value: l.at(cell), Best: l.marked(cell), Tip: tips[cell]}
		})})
	}
	return figure{Title: l.heading(), Chart: heat, Caption: l.caption(cells)}
}

// levels gives an axis's labels, and the numbers behind them if it has any.
func (l *landscape) levels(a gridAxis, offsets []int64) (labels []string, numbers []float64) {
	if a.Type == frame.Float {
		numbers = each(offsets, func(offset int64) float64 { return l.level(a, offset) })
	}
	return each(offsets, func(offset int64) string { return setting(a.Column, l.row(l.cells.From+offset)) }), numbers
}

func (l *landscape) caption(cells []int64) string {
	if int64(len(cells)) == l.cells.Len() {
		return l.hint
	}
	return fmt.Sprintf("%s of %s points are drawn%s. %s", words.Int(len(cells)), words.Int(l.cells.Len()),
		pick(l.isBest != nil, ", chosen to include the best one", ""), l.hint)
}

// rowTips describes rows of `results` or of `regret`.
func (r *result) rowTips(p *page, l *landscape, rows []int64, title func(row int64) string) map[int64]int {
	t, rows := l.table, slices.Sorted(slices.Values(rows))
	solutions := each(rows, func(row int64) owner { return ownerAt(t, row) })
	describe, places := r.decisions(solutions).describer(), columnsOf(l.axes)
	measures := slices.Concat(
		[]*seek.Column{t.Column("follower_objective"), t.Column("mean_regret"), t.Column("worst_regret")},
		head(otherMeasures(t, r.Analysis.Objective.Name), tipMeasures))
	tips := make(map[int64]int, len(rows))
	for i, row := range rows {
		var outcome tipGroup
		if value := l.at(row); known(value) {
			outcome.add(l.field.Name, amount(value, l.field.Unit))
		} else if status := t.Column("status").Text(row); status != "" {
			outcome.add(status, words.Clip(t.Column("message").Text(row), tipReason))
		}
		outcome.entries = append(outcome.entries, measureTips(measures, row).entries...)
		tips[row] = p.tips.add(title(row)+pick(l.marked(row), ", best", ""), settingTips(places, row), outcome, describe(solutions[i]))
	}
	return tips
}
