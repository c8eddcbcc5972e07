package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
)

// This file draws the exact frontiers that are neither one line nor a set of points.

// hasSegments says that the frontier is a mixed-integer problem's points and segments.
func (v frontierView) hasSegments() bool { return v.hasColumn("frontier", "joined_to_next") }

// isSurface says that the rows are the corners of an LP's frontier in three or more objectives.
func (v frontierView) isSurface() bool {
	return v.Analysis.Exact && v.Analysis.Linear && len(v.Analysis.Frontier) > 2
}

// isTraced says that the rows are solutions along an LP's frontier in two objectives, shown in the two measures of its `tradeoff`.
func (v frontierView) isTraced() bool {
	keys := v.study.Analysis
	return len(keys.Objectives) == 2 && len(keys.Tradeoff) == 2 && v.Model.Integers == 0
}

func (v frontierView) exactCaption() string {
	switch {
	case v.isTraced():
		return "A line joins neighbouring solutions. Between them, these measures need not follow it exactly. "
	case v.hasSegments():
		return "Every point of a line is on the frontier. A ring is an open end: the frontier comes as near to it as you like, but another point beats it. "
	case v.isSurface():
		return "The points are corners of a surface. A line is the best that mixtures of them reach in its two objectives, if the others are ignored. "
	}
	return ""
}

// line gives the points through which a curve's line is drawn.
func (v frontierView) line(c curve, a axes) (points []chart.Point) {
	t := v.table("frontier")
	at := func(row int64) chart.Point { return a.rowPoint(t, row) }
	switch {
	case v.isSurface() && a.offer == nil:
		return each(v.outline(c.scenario, a), at)
	case !v.hasSegments() && !v.isTraced():
		return each(c.line, at)
	}
	joined := t.Column("joined_to_next").Bool
	if solution := t.Column("solution"); v.isTraced() {
		// Solutions are numbered along the objectives' frontier, so a gap is a part that the trade-off left out.
		joined = func(row int64) bool {
			step := solution.Int(row+1) - solution.Int(row)
			return step == 1 || step == -1
		}
	}
	for k, row := range c.line {
		for between := c.line[max(0, k-1)]; between < row; between++ {
			if !joined(between) {
				points = append(points, a.point(func(string) float64 { return math.NaN() }))
				break
			}
		}
		points = append(points, at(row))
	}
	return points
}

// outline is the convex frontier of a scenario's corners in two of the objectives.
func (v frontierView) outline(scenario int64, a axes) []int64 {
	sign := func(c *seek.Column) float64 {
		at := slices.IndexFunc(v.Analysis.Frontier, func(goal manifest.Goal) bool { return goal.Name == c.Name })
		switch {
		case at < 0:
			return 0
		case v.Analysis.Frontier[at].Maximize:
			return -1
		}
		return 1
	}
	signX, signY := sign(a.x), sign(a.y)
	if signX*signY == 0 {
		return nil
	}
	type corner struct {
		x, y float64
		row  int64
	}
	var corners, hull []corner
	for row := range v.rows("frontier", scenario).Each() {
		corners = append(corners, corner{signX * a.x.Float(row), signY * a.y.Float(row), row})
	}
	slices.SortFunc(corners, func(p, q corner) int { return cmp.Or(cmp.Compare(p.x, q.x), cmp.Compare(p.y, q.y)) })
	for _, c := range corners {
		if len(hull) > 0 && c.y >= hull[len(hull)-1].y {
			continue
		}
		for n := len(hull); n >= 2 && (hull[n-1].y-hull[n-2].y)*(c.x-hull[n-2].x) >= (c.y-hull[n-2].y)*(hull[n-1].x-hull[n-2].x); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, c)
	}
	if len(hull) == 0 {
		return nil
	}
	shown := append(seek.Span{To: int64(len(hull) - 1)}.Thin(lineMarks), int64(len(hull)-1))
	return each(shown, func(k int64) int64 { return hull[k].row })
}

// withOpenEnds moves a curve's open ends into a series of rings.
func (v frontierView) withOpenEnds(series chart.Series, c curve) []chart.Series {
	if !v.hasSegments() {
		return []chart.Series{series}
	}
	rings := chart.Series{Source: cmp.Or(series.Name, series.Source) + ", open ends", Colour: series.Colour, Faint: series.Faint, Hollow: true}
	points := series.Points
	series.Points = nil
	for k, row := range c.rows {
		if v.table("frontier").Column("open_end").Bool(row) {
			rings.Points = append(rings.Points, points[k])
		} else {
			series.Points = append(series.Points, points[k])
		}
	}
	return []chart.Series{rings, series} // a ring must not hide a point of the frontier
}

// addSegmentColumns says in a table of points where segments begin, and which ends are open.
func (v frontierView) addSegmentColumns(t *table, rows []int64) {
	if !v.hasSegments() {
		return
	}
	for _, name := range []string{"joined_to_next", "open_end"} {
		flags := v.table("frontier").Column(name)
		t.add(column{Name: name}, each(rows, func(row int64) string { return pick(flags.Bool(row), "yes", "") }))
	}
}
