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
	// scatteredScenarios are drawn against each of scatteredParameters.
	scatteredScenarios, scatteredParameters = 400, 12
	// pageCategories is how many values of a text parameter get a bar, and pageLabels how many named scenarios.
	pageCategories, pageLabels = 20, 40
)

// drawAgainstParameters plots the first outcome against each parameter, or by the scenarios' names if they are few.
// It is given the decisions of the scenarios that it asks for.
func (r *result) drawAgainstParameters(p *page, decisionsOf func(scenarios []int64) func(int64) tipGroup) {
	o := r.outcomes()
	drawn := seek.Span{To: int64(len(o.scenarios))}.Sample(scatteredScenarios)
	rows := each(o.scenarios, r.firstRow)
	decisions := decisionsOf(each(drawn, func(i int64) int64 { return o.scenarios[i] }))
	tips := each(drawn, func(i int64) int {
		var outcome tipGroup
		for k, field := range head(o.fields, tipMeasures) {
			outcome.add(field.Name, amount(o.columns[k][i], field.Unit))
		}
		return p.tips.add(r.scenarioTitle(o.scenarios[i]), settingTips(r.parameters(), rows[i]), outcome, decisions(o.scenarios[i]))
	})
	if r.labels() != nil && len(o.scenarios) <= pageLabels {
		p.figure(r.labelFigure(tips))
		return
	}
	policies, vary := r.policyColumns(), r.uncertain()
	if len(vary) == 0 {
		vary = []*seek.Column{r.table("results").Column(pick(r.Cross == nil, "scenario", "future"))}
	}
	var plots, bars []figure
	for _, parameter := range head(r.byInfluence(vary), scatteredParameters) {
		if parameter.Type == frame.Text {
			bars = append(bars, r.categoryFigure(parameter, rows))
			continue
		}
		plot := &chart.Plot{X: chart.Axis{Title: label(parameter.Field)}, Y: chart.Axis{Title: label(o.fields[0])}, Small: len(vary) > 1}
		plot.Series = make([]chart.Series, r.colouredPolicies())
		for k, i := range drawn {
			colour := int(o.scenarios[i]) % len(plot.Series)
			series := &plot.Series[colour]
			series.Points = append(series.Points, chart.Point{X: number(parameter, rows[i]), Y: o.columns[0][i], Tip: tips[k]})
			if len(plot.Series) > 1 && series.Name == "" {
				series.Name, series.Colour = settings(policies, rows[i]), colour
			}
		}
		// A line would pass over a scenario that has no optimum as if it had one.
		joined := len(vary) == 1 && parameter.Role == frame.RoleVary && len(o.scenarios) == o.examined && r.Partial == nil &&
			(r.Cross == nil || int64(len(plot.Series)) == r.Cross.Policies)
		for i, series := range plot.Series {
			slices.SortStableFunc(series.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
			if joined {
				plot.Series[i].Line = series.Points
			}
		}
		plots = append(plots, figure{Chart: plot})
	}
	if plots != nil {
		p.plots(plots)
		p.caption("%s", r.scatterCaption(len(drawn), len(vary)))
	}
	p.panels(bars)
}

// colouredPolicies is how many series the scenarios are drawn as.
func (r *result) colouredPolicies() int64 {
	if r.Cross == nil || r.Cross.Policies > chart.Colours {
		return 1
	}
	return r.Cross.Policies
}

// labelFigure gives every scenario that has an optimum a bar.
func (r *result) labelFigure(tips []int) figure {
	o := r.outcomes()
	bars, texts := &chart.Bars{Axis: label(o.fields[0])}, words.Numbers(o.columns[0])
	for i, scenario := range o.scenarios {
		value := chart.Interval{Value: o.columns[0][i], Low: math.NaN(), High: math.NaN()}
		bars.Rows = append(bars.Rows, chart.Bar{Label: r.scenarioName(scenario), Values: []chart.Interval{value}, Texts: texts[i : i+1], Tip: tips[i]})
	}
	return figure{Title: words.Name(o.fields[0].Name) + " by scenario", Chart: bars, Caption: r.pointingHint()}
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
