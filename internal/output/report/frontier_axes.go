package report

import (
	"cmp"
	"slices"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// The menus of a chart's axes offer so many measures, and fewer if they would then hold more values than this.
const menuMeasures, menuValues = 100, 50_000

// measures lists what can go on an axis: the objectives first.
func (v frontierView) measures() []*seek.Column {
	goals := v.goalColumns()
	return append(goals, otherMeasures(v.table("frontier"), each(goals, func(c *seek.Column) string { return c.Name })...)...)
}

func (r *result) checkAxes() error {
	for i, name := range []string{r.options.X, r.options.Y} {
		at := inputerr.Place{File: []string{"--x-axis", "--y-axis"}[i]}
		if name == "" {
			continue
		}
		if len(r.Analysis.Frontier) < 2 || r.table("frontier").Rows == 0 {
			return at.Errorf("%s holds no frontier to draw", r.dir)
		}
		names := each(frontierView{r}.measures(), func(c *seek.Column) string { return c.Name })
		if !slices.Contains(names, name) {
			return at.Errorf("the frontier has no measure %q%s", name, inputerr.Suggest(name, names))
		}
		if frontier := r.table("frontier"); !hasValue(frontier.Column(name), frontier.All().Thin(pageMarks)) {
			return at.Errorf("%q has no value on the frontier", name)
		}
	}
	return nil
}

func hasValue(c *seek.Column, rows []int64) bool {
	return slices.ContainsFunc(rows, func(row int64) bool { return known(c.Float(row)) })
}

// axes are the measures of a chart of the frontier, and any others that its menus offer.
type axes struct {
	x, y  *seek.Column
	offer []*seek.Column
}

// chosenAxes are the reader's, or else the first two objectives. The chart has so many points besides the curves'.
func (v frontierView) chosenAxes(curves []curve, points int) (a axes, caption string) {
	t, goals := v.table("frontier"), v.goals()
	a.x, a.y = t.Column(cmp.Or(v.options.X, goals[1].Name)), t.Column(cmp.Or(v.options.Y, goals[0].Name))
	var rows []int64
	for _, c := range curves {
		rows, points = append(rows, c.rows...), points+len(c.rows)+len(c.line)
	}
	room, left := min(menuMeasures, menuValues/max(1, points)), 0
	for _, c := range v.measures() {
		switch {
		case !hasValue(c, rows):
		case len(a.offer) < room || c == a.x || c == a.y:
			a.offer = append(a.offer, c)
		default:
			left++
		}
	}
	if left > 0 {
		caption = "The menus leave out " + words.Count(left, "measure") + "; `ecosweep report --x-axis --y-axis` takes any. "
	}
	if len(a.offer) <= 2 {
		a.offer = nil
	}
	return a, caption
}

func (v frontierView) axis(field frame.Field) chart.Axis {
	for _, goal := range v.goals() {
		if goal.Name == field.Name {
			return chart.Axis{Title: label(field), Hint: pick(goal.Maximize, "more is better", "less is better")}
		}
	}
	return chart.Axis{Title: label(field)}
}

// point places something by the value of each measure's name.
func (a axes) point(value func(name string) float64) chart.Point {
	return chart.Point{X: value(a.x.Name), Y: value(a.y.Name), Choices: each(a.offer, func(c *seek.Column) float64 { return value(c.Name) })}
}

func (a axes) rowPoint(t *seek.Table, row int64) chart.Point {
	return a.point(func(name string) float64 { return t.Column(name).Float(row) })
}
