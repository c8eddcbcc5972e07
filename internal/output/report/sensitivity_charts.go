package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// drawIndices gives each measure a panel. All have the same rows and the same scale, so that the eye can compare them.
func (r *result) drawIndices(p *page, rankings []ranking) {
	order := sharedOrder(rankings)
	// Morris's effects are in each measure's own unit, so they share a scale only as parts of the strongest.
	relative := slices.Contains(r.Sensitivity.Indices, "mu_star") && len(rankings) > 1
	var figures []figure
	var panels []*chart.Bars
	var reach []float64
	for _, ranking := range rankings {
		bars, whole := r.indexBars(p, ranking, order), 1.0
		if relative {
			whole = ranking.parameters[0].strength.Value
			bars.Whole, bars.Axis = whole, bars.Axis+", relative to the largest mu_star"
		}
		for _, row := range bars.Rows {
			for _, i := range row.Values {
				reach = append(reach, i.Value/whole, i.Low/whole, i.High/whole)
			}
		}
		figures, panels = append(figures, figure{Title: "What moves " + words.Name(ranking.measure), Chart: bars}), append(panels, bars)
	}
	for _, bars := range panels {
		bars.Include = reach
	}
	p.panels(figures)
	if len(rankings) > 1 {
		p.caption("The panels share their scale, and their rows are ordered by the effect on %s.", words.Name(rankings[0].measure))
	}
	if all := len(rankings[0].parameters); all > len(order) {
		p.caption("These are the %d of %s parameters that come nearest to leading in any panel.", len(order), words.Int(all))
	}
}

// sharedOrder names the parameters that matter most to any measure, in the order of the first.
func sharedOrder(rankings []ranking) []string {
	merit := map[string]float64{}
	for _, ranking := range rankings {
		for _, p := range ranking.parameters {
			merit[p.parameter] = max(merit[p.parameter], p.strength.Value/ranking.parameters[0].strength.Value)
		}
	}
	order := each(rankings[0].parameters, func(p influence) string { return p.parameter })
	kept := head(slices.SortedStableFunc(slices.Values(order), func(a, b string) int { return cmp.Compare(merit[b], merit[a]) }), pageParameters)
	return slices.DeleteFunc(order, func(name string) bool { return !slices.Contains(kept, name) })
}

func (r *result) indexBars(p *page, ranking ranking, order []string) *chart.Bars {
	names := r.Sensitivity.Indices
	bars := &chart.Bars{Axis: strings.Join(names, " and "), Series: names}
	for _, name := range order {
		indices := missingIndices(len(names))
		if at := slices.IndexFunc(ranking.parameters, func(p influence) bool { return p.parameter == name }); at >= 0 {
			indices = ranking.parameters[at].indices
		}
		next, hint := chart.Bar{Label: words.Name(name), Values: indices}, tipGroup{}
		for k, index := range names {
			next.Texts = append(next.Texts, indexText(index, indices[k].Value))
			hint.add(index, next.Texts[k]+" ("+intervalText(index, indices[k])+")")
		}
		next.Tip = p.tips.add(next.Label, hint)
		bars.Rows = append(bars.Rows, next)
	}
	return bars
}
