package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

const (
	// rangePanels bounds the terms that get a figure, and drawnPlans the plans in the plane of two terms.
	rangePanels, drawnPlans = 12, 3000
	// headlineTerms is how many ranges the headline gives.
	headlineTerms = 3
)

// rangesView shows near-optimal alternatives: how far each term can move within each slack.
type rangesView struct{ *result }

func (v rangesView) ownTables() []string { return []string{"ranges"} }

func (v rangesView) outcome() outcomeRule {
	rule := v.rowOutcome("results", firstOf)
	rule.explanation = "Values are those at a scenario's optimum."
	return rule
}

// shown is the scenario whose ranges are drawn: the first with an optimum.
func (v rangesView) shown() int64 {
	if solved := v.outcomes().scenarios; len(solved) > 0 {
		return solved[0]
	}
	return 0
}

// atWidestSlack lists a scenario's rows of `ranges` at its greatest slack.
func (v rangesView) atWidestSlack(scenario int64) (rows []int64) {
	slack, all := v.table("ranges").Column("slack"), v.rows("ranges", scenario)
	_, widest := limits(slack, all)
	for row := range all.Each() {
		if slack.Float(row) == widest {
			rows = append(rows, row)
		}
	}
	return rows
}

func (v rangesView) answer() string {
	subject := "The " + extreme(v.Analysis.Objective)
	if v.Scenarios > 1 {
		return subject + " " + v.rangeClause() + v.driverClause() + "."
	}
	t, rows := v.table("ranges"), v.atWidestSlack(0)
	answer := subject + " is " + amount(v.table("results").Column("objective").Float(0), v.objective().Unit) + "."
	if len(rows) == 0 {
		return answer
	}
	phrases := each(head(rows, headlineTerms), func(row int64) string {
		term, low, high := words.Name(t.Column("term").Text(row)), t.Column("low").Float(row), t.Column("high").Float(row)
		switch {
		case known(low) && known(high) && !differ(low, high):
			return term + " must be " + words.Number(low)
		case known(low) && known(high):
			return term + " can be from " + words.Number(low) + " to " + words.Number(high)
		case known(low):
			return term + " is at least " + words.Number(low)
		case known(high):
			return term + " is at most " + words.Number(high)
		}
		return term + " has no known end"
	})
	return answer + " Within " + slackInWords(t.Column("slack").Float(rows[0])) + " of it, " + strings.Join(phrases, "; ") + "." +
		pick(len(phrases) > 1, "\nEach range holds for one term alone: the ends of two need not be possible together.", "")
}

func slackInWords(share float64) string { return words.Number(100*share) + "%" }

func (v rangesView) summary() []*table { return []*table{v.rangesTable(2 * summaryRows)} }

func (v rangesView) rangesTable(most int) *table {
	ranges := v.table("ranges")
	rows := ranges.All().Head(most).Thin(most)
	t := &table{Title: "How far each term can move"}
	t.addScenarios(v.result, each(rows, ranges.Column("scenario").Int))
	t.add(column{Name: "slack", Numeric: true}, each(each(rows, ranges.Column("slack").Float), slackInWords))
	t.add(column{Name: "term"}, each(each(rows, ranges.Column("term").Text), words.Name))
	for _, name := range []string{"low", "at_optimum", "high"} {
		// Terms have different units, so each number has its own decimals.
		t.add(column{Name: strings.ReplaceAll(name, "_", " "), Numeric: true}, each(each(rows, ranges.Column(name).Float), words.Number))
	}
	t.noteRest(len(rows), ranges.Rows, "ranges", "ranges")
	return t
}

func (v rangesView) draw(p *page) {
	scenario := v.shown()
	p.section("Near-optimal alternatives" + v.inScenario(scenario))
	p.say("These are the values that each term, taken alone, can have while %s is within a slack of its optimum.", words.Name(v.Analysis.Objective.Name))
	p.plots(v.rangeFigures(scenario))
	p.caption("A term's least and greatest values at the slacks that were solved, joined by straight lines. An end that is unbounded is left out.")
	if len(v.Analysis.Terms) > 1 {
		p.figure(v.planFigure(p, scenario))
	}
	p.table(v.rangesTable(2 * pageRows))
}

// termColumn is a term's column in `results`, where its name may have been taken.
func (v rangesView) termColumn(term string) *seek.Column {
	for _, c := range v.table("results").WithRole(frame.RoleMeasure) {
		if c.Name == term || c.Name == "measure["+term+"]" {
			return c
		}
	}
	return v.table("results").Column(term)
}

func (v rangesView) rangeFigures(scenario int64) []figure {
	t, terms := v.table("ranges"), head(v.Analysis.Terms, rangePanels)
	rowsOf := map[string][]int64{}
	for row := range v.rows("ranges", scenario).Each() {
		if term := t.Column("term").Text(row); slices.Contains(terms, term) {
			rowsOf[term] = append(rowsOf[term], row)
		}
	}
	return each(terms, func(term string) figure {
		rows, slack := rowsOf[term], t.Column("slack")
		if len(rows) == 0 {
			return figure{}
		}
		slices.SortFunc(rows, func(a, b int64) int { return cmp.Compare(slack.Float(a), slack.Float(b)) })
		optimum := chart.Point{Y: t.Column("at_optimum").Float(rows[0])}
		plot := &chart.Plot{
			X: chart.Axis{Title: "slack (%)"}, Y: chart.Axis{Title: label(frame.Field{Name: term, Unit: v.termColumn(term).Unit})},
			Landmarks: []chart.Point{optimum}, Small: len(terms) > 1,
		}
		for colour, end := range []string{"low", "high"} {
			points := each(rows, func(row int64) chart.Point {
				return chart.Point{X: 100 * slack.Float(row), Y: t.Column(end).Float(row)}
			})
			plot.Series = append(plot.Series, chart.Series{Name: end, Colour: colour, Points: points, Line: append([]chart.Point{optimum}, points...)})
		}
		return figure{Chart: plot}
	})
}

// planFigure draws the plans in the plane of the first two terms, with the outline of each slack's.
func (v rangesView) planFigure(p *page, scenario int64) figure {
	results, rows := v.table("results"), v.rows("results", scenario)
	x, y := v.termColumn(v.Analysis.Terms[0]), v.termColumn(v.Analysis.Terms[1])
	optimum := chart.Point{X: x.Float(rows.From), Y: y.Float(rows.From), Label: "optimum"}
	plot := &chart.Plot{X: chart.Axis{Title: label(x.Field)}, Y: chart.Axis{Title: label(y.Field)}, Landmarks: []chart.Point{optimum}}
	measures := append([]*seek.Column{results.Column("objective")}, each(head(v.Analysis.Terms, tipMeasures), v.termColumn)...)
	for _, row := range (seek.Span{From: rows.From + 1, To: rows.To}).Sample(drawnPlans) {
		if !isOptimal(results.Column("status"), row) {
			continue
		}
		name := "within " + slackInWords(results.Column("slack").Float(row))
		if n := len(plot.Series); n == 0 || plot.Series[n-1].Name != name {
			plot.Series = append(plot.Series, chart.Series{Name: name, Colour: n})
		}
		series := &plot.Series[len(plot.Series)-1]
		tip := p.tips.add(results.Column("direction").Text(row)+", "+name, measureTips(measures, row))
		series.Points = append(series.Points, chart.Point{X: x.Float(row), Y: y.Float(row), Tip: tip})
	}
	caption := "Each point is a plan."
	if v.Model.Integers == 0 {
		caption += " Every pair of values inside an outline is possible within its slack too."
		for i := range plot.Series {
			plot.Series[i].Line = outline(plot.Series[i].Points)
		}
	}
	return figure{Title: "The plans in two terms", Caption: caption, Chart: plot}
}

// outline is the closed convex hull of some points (Andrew's monotone chain).
func outline(points []chart.Point) (hull []chart.Point) {
	sorted := each(points, func(p chart.Point) chart.Point { return chart.Point{X: p.X, Y: p.Y} })
	slices.SortFunc(sorted, func(a, b chart.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	for range 2 {
		first := len(hull)
		for _, c := range sorted {
			for n := len(hull); n >= first+2 && (hull[n-1].X-hull[n-2].X)*(c.Y-hull[n-2].Y) <= (hull[n-1].Y-hull[n-2].Y)*(c.X-hull[n-2].X); n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, c)
		}
		slices.Reverse(sorted)
	}
	return hull
}
