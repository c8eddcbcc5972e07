package report

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
)

// drawnCorners bounds the corners in a figure of prices.
const drawnCorners = 3000

// priceSentence completes the headline of a search over intervals with what is proven of it.
func (v bilevelView) priceSentence() string {
	switch {
	case v.Proof == nil:
		return ""
	case !v.Proof.Proven || v.Partial != nil:
		return " It is not proven that no price is better."
	case v.Scenarios > 1 || v.attainedBest() >= 0:
		return " No price in the intervals is better."
	}
	return " That is a limit, which prices can come as near to as they like but not attain."
}

// attainedBest is the first row of `best` that is more than a limit, or -1.
func (v bilevelView) attainedBest() int64 {
	best := v.table("best")
	for row := range best.All().Head(edgeBudget).Each() {
		if v.Proof == nil || best.Column("message").Text(row) == "" {
			return row
		}
	}
	return -1
}

// drawPrices shows the corners of the regions of price: the leader's objective by each price, and where they lie.
func (v bilevelView) drawPrices(p *page, scenario int64) {
	results, best := v.table("results"), v.table("best")
	prices := slices.DeleteFunc(results.WithRole(frame.RoleChoice), func(c *seek.Column) bool { return v.study.Analysis.Leader.Choose[c.Name].Between == nil })
	rows := slices.DeleteFunc(v.rows("results", scenario).Sample(drawnCorners), func(row int64) bool { return !isOptimal(results.Column("status"), row) })
	objective := results.Column("objective")
	tips := each(rows, func(row int64) int {
		return p.tips.add(settings(results.WithRole(frame.RoleChoice), row), measureTips(append([]*seek.Column{objective}, head(results.WithRole(frame.RoleMeasure), tipMeasures)...), row))
	})
	plot := func(x, y *seek.Column, title string) *chart.Plot {
		corners, limits := chart.Series{Name: "corner"}, chart.Series{Name: "limit, not attained", Colour: 1, Hollow: true}
		for i, row := range rows {
			series := &corners
			if results.Column("message").Text(row) != "" {
				series = &limits
			}
			series.Points = append(series.Points, chart.Point{X: x.Float(row), Y: y.Float(row), Tip: tips[i]})
		}
		drawn := &chart.Plot{X: chart.Axis{Title: label(x.Field)}, Y: chart.Axis{Title: title}, Series: []chart.Series{corners}}
		if limits.Points != nil {
			drawn.Series = append(drawn.Series, limits)
		}
		for row := range v.rows("best", scenario).Head(summaryRows).Each() {
			drawn.Landmarks = append(drawn.Landmarks, chart.Point{X: best.Column(x.Name).Float(row), Y: best.Column(y.Name).Float(row)})
		}
		return drawn
	}
	p.plots(each(prices, func(price *seek.Column) figure {
		drawn := plot(price, objective, label(v.objective()))
		drawn.Small = len(prices) > 1
		return figure{Chart: drawn}
	}))
	p.caption("Each point is a corner of a region of prices in which the follower's answer stays the same%s. The best prices are always among them, and are ringed in orange.", v.inScenario(scenario))
	if len(prices) > 1 {
		p.figure(figure{Title: "Where the corners lie" + v.inScenario(scenario), Chart: plot(prices[0], prices[1], label(prices[1].Field))})
	}
}
