package report

import (
	"fmt"

	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

const (
	// histogramScenarios are the fewest whose distribution has a shape.
	histogramScenarios = 30
	pageHistograms     = 12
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
		o := r.outcomes()
		newGridCells(p, g, o.fields, r.scenarioTitle, o.values).draw(o.varying(p.drawnOutcomes))
	case many && !r.isChosen():
		p.section("Distributions")
		p.panels(r.histograms())
	case many:
		p.section("The scenarios")
	default:
		p.section(t.Title)
		t.Title = ""
	}
	if many {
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
