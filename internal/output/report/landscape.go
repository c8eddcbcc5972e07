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
	// pageCells is how many cells all of a page's heat maps have together.
	pageCells = 2500
	// mapSide is the most levels along a side of a map, or along a line.
	mapSide, lineLevels = 60, 400
	// mapPanels is the most maps that show further axes. Beyond it one map cuts through the best point.
	mapPanels = 9
	// tipReason is the length of a message in a tip.
	tipReason = 160
)

// landscape is a value over a grid, to be drawn with its best points marked.
type landscape struct {
	*grid
	value  *seek.Column
	field  frame.Field
	goal   manifest.Goal
	budget int                    // of cells
	suffix string                 // of the figure's title
	title  func(row int64) string // of a tip

	// ties, if set, tells the best rows. Otherwise they are those whose value is the best one but for rounding.
	ties func(row int64) bool

	status *seek.Column
	best   int64
	peak   float64
}

// at is a row's value, or NaN unless the row is optimal.
func (l *landscape) at(row int64) float64 {
	if !isOptimal(l.status, row) {
		return math.NaN()
	}
	return l.value.Float(row)
}

func (l *landscape) isBest(row int64) bool {
	if l.ties != nil {
		return l.ties(row)
	}
	return known(l.peak) && !differ(l.at(row), l.peak)
}

func (l *landscape) heading() string {
	axes := each(l.byImportance(), func(a gridAxis) string { return words.Name(a.Name) })
	return words.Name(l.field.Name) + " by " + words.List(axes, namedSettings) + l.suffix
}

func (r *result) drawLandscape(p *page, l landscape) {
	l.status, l.best = l.table.Column("status"), bestRow(l.table, l.rows, l.value, l.goal)
	l.peak = l.at(l.best)
	switch axes := l.byImportance(); {
	case len(axes) == 0 || !known(l.peak):
	case len(axes) == 1 && axes[0].Type == frame.Float:
		r.drawProfile(p, &l, axes[0])
	case len(axes) == 1:
		r.drawMaps(p, &l, gridAxis{Column: &seek.Column{}, levels: 1, stride: 1}, axes[0], nil)
	default:
		r.drawMaps(p, &l, axes[0], axes[1], axes[2:])
	}
}

// drawProfile draws the value along the only axis.
func (r *result) drawProfile(p *page, l *landscape, x gridAxis) {
	rows := each(l.offsets(x, min(lineLevels, l.budget), l.best), func(offset int64) int64 { return l.rows.From + offset })
	tips, series := r.landscapeTips(p, l, rows), chart.Series{}
	for _, row := range rows {
		series.Points = append(series.Points, chart.Point{X: x.Float(row), Y: l.at(row), Tip: tips[row]})
	}
	series.Line = series.Points
	plot := chart.Plot{
		X: chart.Axis{Title: label(x.Field)}, Y: chart.Axis{Title: label(l.field)}, Series: []chart.Series{series},
	}
	for i, row := range rows {
		if l.isBest(row) {
			plot.Landmarks = append(plot.Landmarks, chart.Point{X: series.Points[i].X, Y: l.peak, Label: pick(plot.Landmarks == nil, "best", "")})
		}
	}
	p.figure(figure{Title: l.heading(), Chart: plot.HTML(), Caption: r.landscapeCaption(l, rows)})
}

func (r *result) drawMaps(p *page, l *landscape, x, y gridAxis, others []gridAxis) {
	panels := combinations(others, mapPanels)
	if panels == nil {
		panels = []int64{l.best - l.rows.From - l.offset(x, l.best) - l.offset(y, l.best)}
	}
	perPanel := l.budget / len(panels)
	ys := l.offsets(y, min(mapSide, max(int(math.Sqrt(float64(perPanel))), perPanel/int(x.levels))), l.best)
	xs := l.offsets(x, min(mapSide, perPanel/len(ys)), l.best)
	var rows []int64
	for _, panel := range panels {
		for _, dy := range ys {
			rows = append(rows, each(xs, func(dx int64) int64 { return l.rows.From + panel + dy + dx })...)
		}
	}
	levels := func(a gridAxis, offsets []int64) []string {
		if a.levels == 1 {
			return []string{""}
		}
		return each(offsets, func(offset int64) string { return setting(a.Column, l.rows.From+offset) })
	}
	heat := chart.Heat{
		X: label(x.Field), Y: label(y.Field), Columns: levels(x, xs), Rows: levels(y, ys),
		Title: label(l.field), Maximize: l.goal.Maximize,
	}
	tips, held := r.landscapeTips(p, l, rows), each(others, func(a gridAxis) *seek.Column { return a.Column })
	for panel := range slices.Chunk(rows, len(xs)*len(ys)) {
		heat.Panels = append(heat.Panels, chart.Panel{Title: settings(held, panel[0]), Cells: each(panel, func(row int64) chart.Cell {
			return chart.Cell{Value: l.at(row), Best: l.isBest(row), Tip: tips[row]}
		})})
	}
	p.figure(figure{Title: l.heading(), Chart: heat.HTML(), Caption: r.landscapeCaption(l, rows)})
}

func (r *result) landscapeCaption(l *landscape, rows []int64) (caption string) {
	if int64(len(rows)) < l.rows.Len() {
		caption = fmt.Sprintf("%s of %s points are drawn, chosen to include the best one. ", words.Int(len(rows)), words.Int(l.rows.Len()))
	}
	if l.status.Type != frame.Text {
		return caption
	}
	return caption + r.pointingHint()
}

// landscapeTips describes rows of `results` or of `regret`.
func (r *result) landscapeTips(p *page, l *landscape, rows []int64) map[int64]int {
	t, rows := l.table, slices.Sorted(slices.Values(rows))
	solutions := each(rows, func(row int64) owner { return owner{t.Column("scenario").Int(row), t.Column("solution").Int(row)} })
	describe, places := r.decisions(solutions).describer(), each(l.axes, func(a gridAxis) *seek.Column { return a.Column })
	measures := slices.Concat(
		[]*seek.Column{t.Column("follower_objective"), t.Column("mean_regret"), t.Column("worst_regret")},
		head(otherMeasures(t, r.Analysis.Objective.Name), tipMeasures))
	tips := make(map[int64]int, len(rows))
	for i, row := range rows {
		var outcome tipGroup
		if value := l.at(row); known(value) {
			outcome.add(l.field.Name, amount(value, l.field.Unit))
		} else if status := l.status.Text(row); status != "" {
			outcome.add(status, words.Clip(t.Column("message").Text(row), tipReason))
		}
		outcome.entries = append(outcome.entries, measureTips(measures, row).entries...)
		tips[row] = p.tips.add(l.title(row)+pick(l.isBest(row), ", best", ""), settingTips(places, row), outcome, describe(solutions[i]))
	}
	return tips
}
