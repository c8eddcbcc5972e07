package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

const (
	// histogramScenarios are the fewest whose distribution has a shape.
	histogramScenarios = 30
	pageHistograms     = 12
	// scatteredScenarios are drawn against each of scatteredParameters.
	scatteredScenarios, scatteredParameters = 400, 12
	// pageCategories is how many values of a text parameter get a bar.
	pageCategories = 20
)

// drawScenarios shows how the outcomes differ between scenarios: over a grid's parameters, or else as distributions.
func (r *result) drawScenarios(p *page) {
	// A few frontiers have been given by their ends already.
	if _, frontiers := r.presenter().(frontierView); r.Scenarios == 1 || frontiers && r.Scenarios <= overlaidScenarios {
		return
	}
	t, many := r.scenarioTable(pageRows, 2*summaryMeasures), len(r.outcomes().scenarios) >= histogramScenarios
	switch g := r.scenarioGrid(); {
	case g != nil:
		p.section("Across the grid")
		r.drawOverGrid(p, g, p.drawnOutcomes)
	case many && !r.isGrid():
		p.section("Distributions")
		p.panels(r.histograms())
	default:
		p.section(t.Title)
		t.Title = ""
	}
	if many && t.Title != "" {
		p.table(r.rangeTable(outcomeMeasures + 1))
		p.folded(t)
	} else {
		p.table(t)
	}
}

func (r *result) histograms() (figures []figure) {
	o := r.outcomes()
	for k, field := range o.fields {
		s := spreadOf(o.columns[k])
		if !s.varies() || len(figures) == pageHistograms {
			continue
		}
		plot := chart.Histogram(s, label(field), pick(o.isSample, "sampled scenarios", "scenarios"))
		plot.Small = true
		figures = append(figures, figure{Chart: &plot, Caption: fmt.Sprintf("The median is %s; 90%% of the scenarios lie from %s to %s.",
			words.Short(s.quantile(0.5), 4), words.Short(s.quantile(0.05), 4), words.Short(s.quantile(0.95), 4))})
	}
	return figures
}

// drawAgainstParameters plots the first outcome against each parameter. It is given the decisions of the scenarios that it asks for.
func (r *result) drawAgainstParameters(p *page, decisionsOf func(scenarios []int64) func(int64) tipGroup) {
	o, vary := r.outcomes(), r.table("results").WithRole(frame.RoleVary)
	drawn := seek.Span{To: int64(len(o.scenarios))}.Sample(scatteredScenarios)
	rows := each(o.scenarios, r.firstRow)
	decisions := decisionsOf(each(drawn, func(i int64) int64 { return o.scenarios[i] }))
	tips := each(drawn, func(i int64) int {
		var outcome tipGroup
		for k, field := range head(o.fields, tipMeasures) {
			outcome.add(field.Name, amount(o.columns[k][i], field.Unit))
		}
		return p.tips.add("Scenario "+id(o.scenarios[i]), settingTips(vary, rows[i]), outcome, decisions(o.scenarios[i]))
	})
	var figures []figure
	for _, parameter := range head(r.byInfluence(vary), scatteredParameters) {
		if parameter.Type == frame.Text {
			figures = append(figures, r.categoryFigure(parameter, rows))
			continue
		}
		var series chart.Series
		for k, i := range drawn {
			series.Points = append(series.Points, chart.Point{X: parameter.Float(rows[i]), Y: o.columns[0][i], Tip: tips[k]})
		}
		slices.SortStableFunc(series.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		// A line would pass over a scenario that has no optimum as if it had one.
		if len(vary) == 1 && len(o.scenarios) == o.examined {
			series.Line = series.Points
		}
		plot := chart.Plot{
			X: chart.Axis{Title: label(parameter.Field)}, Y: chart.Axis{Title: label(o.fields[0])},
			Series: []chart.Series{series}, Small: len(vary) > 1,
		}
		figures = append(figures, figure{Chart: &plot})
	}
	p.panels(figures)
	if slices.ContainsFunc(vary, func(c *seek.Column) bool { return c.Type == frame.Float }) {
		p.caption("%s", r.scatterCaption(len(drawn), len(vary)))
	}
}

func (r *result) scatterCaption(points, parameters int) string {
	caption := "Each point is a scenario. "
	if o := r.outcomes(); o.isSample || points < len(o.scenarios) {
		caption = fmt.Sprintf("The points are a sample of %s of the %s scenarios. ", words.Int(points), words.Int(r.Scenarios))
	}
	if parameters > scatteredParameters {
		caption += fmt.Sprintf("%d of %s parameters are shown. ", scatteredParameters, words.Int(parameters))
	}
	return caption + r.pointingHint()
}

// byInfluence orders the parameters by their indices for the objective, where there are any.
func (r *result) byInfluence(vary []*seek.Column) []*seek.Column {
	rankings := r.rankings(1)
	if len(rankings) == 0 {
		return vary
	}
	ranks := map[string]int{}
	for rank, p := range rankings[0].parameters {
		ranks[p.parameter] = rank
	}
	return slices.SortedStableFunc(slices.Values(vary), func(a, b *seek.Column) int { return ranks[a.Name] - ranks[b.Name] })
}

// categoryFigure shows the first outcome for each value of a text parameter.
func (r *result) categoryFigure(parameter *seek.Column, rows []int64) figure {
	o, groups := r.outcomes(), map[string][]float64{}
	var names []string
	for i, row := range rows {
		name := setting(parameter, row)
		if groups[name] == nil {
			names = append(names, name)
		}
		groups[name] = append(groups[name], o.columns[0][i])
	}
	bars, f := chart.Bars{Axis: label(o.fields[0])}, figure{Title: "By " + words.Name(parameter.Name)}
	for _, name := range head(names, pageCategories) {
		value := chart.Interval{Value: stat.Mean(groups[name], nil), Low: math.NaN(), High: math.NaN()}
		if s := spreadOf(groups[name]); s.varies() {
			value.Low, value.High = s[0], s[len(s)-1]
			f.Caption = "A bar is the mean over scenarios, and a thin line their range."
		}
		bars.Rows = append(bars.Rows, chart.Bar{Label: name, Values: []chart.Interval{value}, Texts: []string{words.Number(value.Value)}})
	}
	if len(names) > pageCategories {
		f.Caption += fmt.Sprintf(" These are the first %d of %s values.", pageCategories, words.Int(len(names)))
	}
	f.Chart = &bars
	return f
}
