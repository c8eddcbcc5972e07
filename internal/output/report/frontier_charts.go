package report

import (
	"cmp"
	"fmt"
	"slices"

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
	goals, banded := v.goalColumns(), false
	if len(goals) > 2 {
		v.drawPairs(p, curves, caption)
	} else if plot := v.plot(curves, axes{x: goals[1], y: goals[0]}); v.addBands(plot) {
		banded = true
		p.figure(figure{Chart: plot, Caption: fmt.Sprintf("The bands are quantiles, over the scenarios, of the %s within each limit on %s; "+
			"they end where too few scenarios can keep the limit. %s", extreme(v.goals()[0]), words.Name(v.goals()[1].Name), caption)})
	}
	a, remark := v.chosenAxes(curves, len(beaten))
	plot := v.plot(curves, a)
	v.addBeaten(p, plot, a, candidates, beaten)
	switch f := (figure{Chart: plot, Caption: remark + caption}); {
	case len(goals) == 2 && !banded || v.options.X+v.options.Y != "":
		p.figure(f)
	case len(a.offer) > len(goals):
		p.add(block{Figures: []figure{f}, Fold: "The same points by any two measures"})
	}
}

// drawPairs gives a small chart to pairs of objectives.
func (v frontierView) drawPairs(p *page, curves []curve, caption string) {
	var panels []figure
	goals := v.goalColumns()
	for y := range goals {
		for x := y + 1; x < len(goals) && (y == 0 || len(goals) <= matrixGoals); x++ {
			plot := v.plot(curves, axes{x: goals[x], y: goals[y]})
			plot.Small = true
			panels = append(panels, figure{Chart: plot})
		}
	}
	p.plots(panels)
	p.caption("Each chart shows the same points by two of the objectives. %s", caption)
}

// joined reports whether a line joins a frontier's points. Only in an LP are the points between them feasible too.
func (v frontierView) joined() bool { return len(v.goals()) == 2 && v.Analysis.Linear }

// curves chooses the points to draw, and says which they are.
func (v frontierView) curves(p *page) (curves []curve, caption string) {
	t, scenarios := v.table("frontier"), v.sampleScenarios(backdropScenarios)
	if v.isGrid() {
		scenarios = v.pickScenarios(func(all seek.Span) []int64 { return all.Thin(backdropScenarios) })
	}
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
		if v.joined() || v.hasSegments() || v.isTraced() {
			next.line = slices.Compact(slices.Sorted(slices.Values(append(all.Thin(max(lineMarks, pageMarks/len(scenarios))), rows...))))
		}
		curves, drawn, present = append(curves, next), drawn+int64(len(rows)), present+all.Len()
	}
	v.addTips(p, curves, v.decisions(solutions).describer())
	if int64(len(scenarios)) < v.Scenarios {
		caption = fmt.Sprintf("The points are those of a sample of %d of the %s scenarios. ", len(scenarios), words.Int(v.Scenarios))
	}
	if v.isGrid() && v.Cross == nil && len(scenarios) > overlaidScenarios {
		caption += "The faint curves are those that the legend has no colour for. "
	}
	if drawn < present {
		caption += fmt.Sprintf("%s of %s points are marked, evenly spaced. ", words.Int(drawn), words.Int(present))
	}
	return curves, v.exactCaption() + caption + v.pointingHint()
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
				title += " of " + cmp.Or(v.scenarioLabel(c.scenario), "scenario "+id(c.scenario))
			}
			return p.tips.add(title, settingTips(places, row), measureTips(measures, row), describe(solution))
		})
	}
}

// plot draws the curves by two measures.
func (v frontierView) plot(curves []curve, a axes) *chart.Plot {
	t, plot := v.table("frontier"), &chart.Plot{X: v.axis(a.x.Field), Y: v.axis(a.y.Field)}
	for _, c := range a.offer {
		plot.Choices = append(plot.Choices, v.axis(c.Field))
	}
	// Of many scenarios, only a grid's have names that a reader looks for.
	var named, drawn []int64
	if v.Scenarios <= overlaidScenarios || v.isGrid() && v.Cross == nil {
		named = seek.Span{To: int64(len(curves))}.Thin(overlaidScenarios)
	}
	for i, c := range curves {
		series, colour := chart.Series{Source: "frontier"}, slices.Index(named, int64(i))
		switch {
		case named == nil && v.Cross != nil && v.Cross.Policies <= chart.Colours:
			series.Source, series.Colour = v.scenarioName(c.scenario), int(c.scenario%v.Cross.Policies)
			if !slices.ContainsFunc(plot.Series, func(s chart.Series) bool { return s.Colour == series.Colour }) {
				series.Name = settings(v.policyColumns(), v.firstRow(c.scenario))
			}
		case colour < 0 && named != nil:
			series.Source, series.Faint, series.Colour = v.scenarioName(c.scenario), true, chart.Grey
		case colour < 0:
			series.Source, series.Faint = "scenario "+id(c.scenario), true
		case v.Scenarios > 1:
			series.Name, series.Source, series.Colour = v.scenarioName(c.scenario), "", colour
		}
		series.Line = v.line(c, a)
		for k, row := range c.rows {
			point := a.rowPoint(t, row)
			point.Tip, point.Label = c.tips[k], v.pointLabel(t.Column("solution").Int(row))
			series.Points = append(series.Points, point)
		}
		plot.Series, drawn = append(plot.Series, v.withOpenEnds(series, c)...), append(drawn, head(c.rows, 1)...)
	}
	if now := a.point(v.current); known(now.X) && known(now.Y) && v.hasCurrent(t, drawn...) {
		now.Label = "current state"
		plot.Landmarks = []chart.Point{now}
	}
	return plot
}

// addBeaten adds the candidates that are not on the frontier.
func (v frontierView) addBeaten(p *page, plot *chart.Plot, a axes, candidates *seek.Table, rows []int64) {
	if len(rows) == 0 {
		return
	}
	columns := each(v.goals(), func(goal manifest.Goal) *seek.Column { return candidates.Column(goal.Name) })
	solutions := each(rows, func(row int64) owner { return owner{0, candidates.Column("solution").Int(row)} })
	describe, beaten := v.decisions(solutions).describer(), chart.Series{Name: "beaten", Colour: chart.Grey, Hollow: true}
	for i, row := range rows {
		tip := p.tips.add("Solution "+id(solutions[i].id),
			settingTips(candidates.WithRole(frame.RoleChoice), row), measureTips(columns, row), describe(solutions[i]))
		point := a.rowPoint(candidates, row)
		point.Tip, point.Label = tip, v.pointLabel(solutions[i].id)
		beaten.Points = append(beaten.Points, point)
	}
	plot.Series[0].Name = "on the frontier"
	plot.Series = append([]chart.Series{beaten}, plot.Series...) // drawn first, so that it hides no point of the frontier
}

// pointLabel is a solution's number, where the page shows all the solutions side by side.
func (v frontierView) pointLabel(solution int64) string {
	if v.Analysis.Outcome() != manifest.MeanByShare || v.Scenarios > 1 || v.table("solutions").Rows > sideBySide {
		return ""
	}
	return id(solution)
}

// addBands adds the quantiles of many scenarios' frontiers, and reports whether there are any.
func (v frontierView) addBands(plot *chart.Plot) bool {
	t := v.table("frontier_bands")
	limits := t.WithRole(frame.RoleLimit)
	if v.Scenarios <= overlaidScenarios || v.isChosen() || t.Rows < 2 || len(limits) != 1 {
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
