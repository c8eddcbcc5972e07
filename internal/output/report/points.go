package report

import (
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// pointsView shows any analysis that has several points in a scenario, from `results` alone.
type pointsView struct{ *result }

func (v pointsView) best(rows seek.Span) int64 {
	results := v.table("results")
	return bestRow(results, rows, results.Column("objective"), v.Analysis.Objective)
}

func (v pointsView) outcome() outcomeRule {
	if v.Analysis.Outcome() == manifest.FirstPoint {
		rule := v.rowOutcome("results", firstOf)
		rule.explanation = "Values are those at a scenario's first point."
		return rule
	}
	rule := v.rowOutcome("results", v.best)
	rule.explanation = "Values are those at a scenario's best point."
	return rule
}

// coordinates are the columns that tell a scenario's points apart. They stand between `point` and `status`.
func (v pointsView) coordinates() []*seek.Column {
	columns := v.table("results").Columns
	at := func(name string) int {
		return slices.IndexFunc(columns, func(c *seek.Column) bool { return c.Name == name })
	}
	return columns[at("point")+1 : max(at("point")+1, at("status"))]
}

func (v pointsView) answer() string {
	subject := "The " + extreme(v.Analysis.Objective)
	if v.Scenarios > 1 {
		return subject + " " + v.rangeClause() + v.driverClause() + "."
	}
	results := v.table("results")
	row := v.best(results.All())
	if !known(results.Column("objective").Float(row)) {
		return words.Int(v.Counts[optimal]) + " of " + words.Count(v.Points, "point") + " were solved to optimality."
	}
	return fmt.Sprintf("%s of the %s is %s, at %s%s.", subject, words.Count(v.Points, "point"),
		amount(results.Column("objective").Float(row), v.objective().Unit), v.pointName(row), v.changeClause(results, row))
}

func (v pointsView) summary() []*table {
	return []*table{v.pointTable(summaryRows, summaryMeasures-1)}
}

func (v pointsView) pointTable(most, measures int) *table {
	results := v.table("results")
	rows := results.All().Head(most).Thin(most)
	t := &table{Title: "Points"}
	t.addScenarios(v.result, each(rows, results.Column("scenario").Int))
	t.addStored(slices.Concat([]*seek.Column{results.Column("point")}, head(v.coordinates(), namedSettings), []*seek.Column{results.Column("status")}), rows)
	t.addNumbers(v.objective(), each(rows, results.Column("objective").Float))
	differing, _ := splitByDiffering(otherMeasures(results, v.Analysis.Objective.Name), rows)
	t.addMeasures(head(differing, measures), rows)
	t.noteRest(len(rows), results.Rows, "points", "results")
	return t
}

func (v pointsView) draw(p *page) {
	p.section("The points")
	v.drawPoints(p, v.table("results").All())
	p.table(v.pointTable(pageRows, 2*summaryMeasures))
	frontierView(v).drawTradeoff(p, "points", v.table("results"))
}

// drawPoints plots the objective of some rows against each coordinate.
func (v pointsView) drawPoints(p *page, all seek.Span) {
	results := v.table("results")
	rows := slices.DeleteFunc(all.Sample(scatteredScenarios), func(row int64) bool { return !isOptimal(results.Column("status"), row) })
	solutions := each(rows, func(row int64) owner { return ownerAt(results, row) })
	describe, measures := v.decisions(solutions).describer(), head(results.WithRole(frame.RoleMeasure), tipMeasures)
	var tips []int
	for i, row := range rows {
		tips = append(tips, p.tips.add(v.pointName(row), measureTips(measures, row), describe(solutions[i])))
	}
	axes := slices.DeleteFunc(slices.Clone(v.coordinates()), func(c *seek.Column) bool { return c.Type == frame.Text })
	if len(axes) == 0 {
		axes = []*seek.Column{results.Column("point")}
	}
	p.panels(each(head(axes, scatteredParameters), func(x *seek.Column) figure {
		var series chart.Series
		for i, row := range rows {
			series.Points = append(series.Points, chart.Point{X: number(x, row), Y: results.Column("objective").Float(row), Tip: tips[i]})
		}
		return figure{Chart: &chart.Plot{
			X: chart.Axis{Title: label(x.Field)}, Y: chart.Axis{Title: label(v.objective())}, Series: []chart.Series{series}, Small: len(axes) > 1,
		}}
	}))
	p.caption("%s of %s are drawn. %s", words.Int(len(rows)), words.Count(all.Len(), "point"), v.pointingHint())
}

// number reads a cell of a column of integers or of floats.
func number(c *seek.Column, row int64) float64 {
	if c.Type == frame.Int && c.Int(row) != frame.NullInt {
		return float64(c.Int(row))
	}
	return c.Float(row)
}
