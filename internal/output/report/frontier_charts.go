package report

import (
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

const (
	// overlaidScenarios can each have a colour of their own.
	overlaidScenarios = chart.Colours
	// backdropScenarios are drawn faintly behind the bands.
	backdropScenarios = 24
	// pageMarks is how many points of frontiers are drawn: about as many as can be told apart.
	pageMarks = 800
	// lineMarks already touch when they lie along one line.
	lineMarks = 120
	// matrixGoals is the most objectives of which every pair gets a chart.
	matrixGoals = 5
)

// curve is the drawn rows of one scenario's frontier.
type curve struct {
	scenario int64
	rows     []int64
	tips     []int
	// line has more rows, where the points are joined.
	line []int64
}

// drawCharts plots the frontiers, over the given rows of a table of the candidates that they were chosen from.
func (v frontierView) drawCharts(p *page, candidates *seek.Table, beaten []int64) {
	if len(v.goals()) < 2 {
		return
	}
	curves, caption := v.curves(p)
	if len(v.goals()) == 2 {
		plot := v.plot(curves, 1, 0)
		v.addBeaten(p, &plot, candidates, beaten)
		if v.addBands(&plot) {
			caption = fmt.Sprintf("The bands are quantiles, over the scenarios, of the %s within each limit on %s; "+
				"they end where too few scenarios can keep the limit. %s", extreme(v.goals()[0]), words.Name(v.goals()[1].Name), caption)
		}
		p.figure(figure{Chart: plot.HTML(), Caption: caption})
		return
	}
	var panels []figure
	for y := range v.goals() {
		for x := y + 1; x < len(v.goals()) && (y == 0 || len(v.goals()) <= matrixGoals); x++ {
			plot := v.plot(curves, x, y)
			plot.Small = true
			if panels == nil {
				p.figure(figure{Chart: plot.Legend()})
			}
			panels = append(panels, figure{Chart: plot.HTML()})
		}
	}
	p.panels(panels)
	p.caption("Each chart shows the same points by two of the objectives. %s", caption)
}

// joined reports whether a line joins a frontier's points. Only in an LP are the points between them feasible too.
func (v frontierView) joined() bool {
	return len(v.goals()) == 2 && v.Analysis.Kind == studyfile.Frontier && v.Analysis.Linear
}

// curves chooses the points to draw, and says which they are.
func (v frontierView) curves(p *page) (curves []curve, caption string) {
	t, scenarios := v.table("frontier"), v.allScenarios().Sample(backdropScenarios)
	var solutions []owner
	var drawn, present int64
	// Each solution's decisions are read, so larger solutions leave room for fewer points.
	solutionSize := 1 + v.Tables["variables"].Rows/max(1, v.Tables["solutions"].Rows)
	marks := int(min(pageMarks, detailBudget/solutionSize)) / max(1, len(scenarios))
	if v.joined() && !v.Analysis.Exact {
		marks = min(marks, lineMarks)
	}
	for _, scenario := range scenarios {
		all := v.rows("frontier", scenario)
		rows := slices.Compact(slices.Sorted(slices.Values(append(all.Thin(marks), v.ends(all)...))))
		for _, row := range rows {
			solutions = append(solutions, owner{scenario, t.Column("solution").Int(row)})
		}
		next := curve{scenario: scenario, rows: rows}
		if v.joined() {
			next.line = all.Thin(pageMarks)
		}
		curves, drawn, present = append(curves, next), drawn+int64(len(rows)), present+all.Len()
	}
	v.addTips(p, curves, v.decisions(solutions).describer())
	if int64(len(scenarios)) < v.Scenarios {
		caption = fmt.Sprintf("The points are those of a sample of %d of the %s scenarios. ", len(scenarios), words.Int(v.Scenarios))
	}
	if drawn < present {
		caption += fmt.Sprintf("%s of %s points are marked, evenly spaced. ", words.Int(drawn), words.Int(present))
	}
	return curves, caption + v.pointingHint()
}

func (r *result) pointingHint() string {
	if _, kept := r.Tables["variables"]; kept {
		return "Point at a mark, or use the arrow keys, to see the decisions behind it."
	}
	return "The study keeps no variables, so pointing shows measures but no decisions."
}

func (v frontierView) addTips(p *page, curves []curve, describe func(owner) tipGroup) {
	t := v.table("frontier")
	places, measures := slices.Concat(t.WithRole(frame.RoleChoice), t.WithRole(frame.RoleVary)), v.goalColumns()
	if _, kept := v.Tables["variables"]; !kept {
		measures = head(t.WithRole(frame.RoleMeasure), len(measures)+tipMeasures)
	}
	for i := range curves {
		c := &curves[i]
		c.tips = each(c.rows, func(row int64) int {
			solution := owner{c.scenario, t.Column("solution").Int(row)}
			title := "Solution " + id(solution.id)
			if v.Scenarios > 1 {
				title += " of scenario " + id(c.scenario)
			}
			return p.tips.add(title, settingTips(places, row), measureTips(measures, row), describe(solution))
		})
	}
}

// plot draws the curves by two of the objectives.
func (v frontierView) plot(curves []curve, x, y int) chart.Plot {
	goals, columns := v.goals(), v.goalColumns()
	axis := func(k int) chart.Axis {
		return chart.Axis{Title: label(columns[k].Field), Hint: pick(goals[k].Maximize, "more is better", "less is better")}
	}
	plot := chart.Plot{X: axis(x), Y: axis(y)}
	for i, c := range curves {
		series := chart.Series{Colour: i, Faint: v.Scenarios > overlaidScenarios}
		if series.Faint {
			series.Colour = 0
		} else if v.Scenarios > 1 {
			series.Name = v.scenarioName(c.scenario)
		}
		series.Line = each(c.line, func(row int64) chart.Point { return chart.Point{X: columns[x].Float(row), Y: columns[y].Float(row)} })
		for k, row := range c.rows {
			series.Points = append(series.Points, chart.Point{
				X: columns[x].Float(row), Y: columns[y].Float(row), Tip: c.tips[k], Label: v.pointLabel(v.table("frontier").Column("solution").Int(row)),
			})
		}
		plot.Series = append(plot.Series, series)
	}
	if now := (chart.Point{X: v.current(goals[x].Name), Y: v.current(goals[y].Name), Label: "current state"}); known(now.X) && known(now.Y) {
		plot.Landmarks = []chart.Point{now}
	}
	return plot
}

// addBeaten adds the candidates that are not on the frontier.
func (v frontierView) addBeaten(p *page, plot *chart.Plot, candidates *seek.Table, rows []int64) {
	if len(rows) == 0 {
		return
	}
	columns := each(v.goals(), func(goal manifest.Goal) *seek.Column { return candidates.Column(goal.Name) })
	solutions := each(rows, func(row int64) owner { return owner{0, candidates.Column("solution").Int(row)} })
	describe, beaten := v.decisions(solutions).describer(), chart.Series{Name: "beaten", Colour: chart.Grey, Hollow: true}
	for i, row := range rows {
		tip := p.tips.add("Solution "+id(solutions[i].id),
			settingTips(candidates.WithRole(frame.RoleChoice), row), measureTips(columns, row), describe(solutions[i]))
		beaten.Points = append(beaten.Points, chart.Point{X: columns[1].Float(row), Y: columns[0].Float(row), Tip: tip, Label: v.pointLabel(solutions[i].id)})
	}
	plot.Series[0].Name = "on the frontier"
	plot.Series = append([]chart.Series{beaten}, plot.Series...) // drawn first, so that it hides no point of the frontier
}

// pointLabel is a solution's number, where the page shows all the solutions side by side.
func (v frontierView) pointLabel(solution int64) string {
	if v.Analysis.Kind != studyfile.Weights || v.Scenarios > 1 || v.table("solutions").Rows > sideBySide {
		return ""
	}
	return id(solution)
}

// addBands adds the quantiles of many scenarios' frontiers, and reports whether there are any.
func (v frontierView) addBands(plot *chart.Plot) bool {
	t := v.table("frontier_bands")
	limits := t.WithRole(frame.RoleLimit)
	if v.Scenarios <= overlaidScenarios || t.Rows < 2 || len(limits) != 1 {
		return false
	}
	rows := t.All().Thin(pageMarks)
	values := func(c *seek.Column) []float64 { return each(rows, c.Float) }
	band := func(name, low, high string) chart.Band {
		return chart.Band{Name: name, X: values(limits[0]), Low: values(t.Column(low)), High: values(t.Column(high))}
	}
	plot.Bands = []chart.Band{band("5% to 95%", "q05", "q95"), band("25% to 75%", "q25", "q75")}
	median := chart.Series{Name: "median"}
	for _, row := range rows {
		median.Line = append(median.Line, chart.Point{X: limits[0].Float(row), Y: t.Column("q50").Float(row)})
	}
	plot.Series = append(plot.Series, median)
	return true
}
