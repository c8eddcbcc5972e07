package report

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
)

const (
	// gridOutcomes is how many outcomes are drawn over a grid of scenarios.
	gridOutcomes = 6
	// curveLevels are the fewest that show a curve's shape.
	curveLevels = 3
)

// isGrid reports whether the scenarios are a grid. Its levels are chosen, not drawn, so they have no distribution.
func (r *result) isGrid() bool { return r.Design == design.Grid }

// drawOverGrid draws the outcomes that vary, from the given one on, over the parameters.
func (r *result) drawOverGrid(p *page, g *grid, first int) {
	o, axes := r.outcomes(), g.byImportance()
	if len(axes) == 0 {
		return
	}
	var fields []int
	for k := first; k < len(o.fields); k++ {
		if spreadOf(o.columns[k]).varies() && !o.repeats(k) {
			fields = append(fields, k)
		}
	}
	shown, cells := head(fields, gridOutcomes), r.newOutcomeCells(p)
	asCurves := axes[0].Type == frame.Float && (len(axes) == 1 || axes[0].levels >= curveLevels) && combinations(axes[1:], chart.Colours) != nil
	figures := each(shown, func(k int) figure {
		l := &landscape{
			grid: g, field: o.fields[k], budget: pageCells / len(shown), best: g.cells.From, maximize: true, tips: cells.tips,
			at: func(scenario int64) float64 { return cells.value(scenario, k) },
		}
		if !asCurves {
			return l.figure()
		}
		f := l.curves(axes[0], axes[1:], len(shown) > 1)
		f.Title = "" // the axes say it all
		return f
	})
	switch {
	case len(figures) == 0:
		return
	case asCurves:
		p.plots(figures)
	case len(axes) > 2: // each has several maps already
		for _, f := range figures {
			p.figure(f)
		}
	default:
		p.panels(figures)
	}
	if !asCurves {
		p.caption("In these maps, darker is greater.")
	}
	if len(shown) < len(fields) {
		p.caption("%d more quantities vary, and are in the tables.", len(fields)-len(shown))
	}
}

// repeats reports whether an outcome equals an earlier one in every scenario.
func (o *outcomes) repeats(field int) bool {
	for _, earlier := range o.columns[:field] {
		same := true
		for i := 0; same && i < len(earlier); i++ {
			same = !differ(earlier[i], o.columns[field][i])
		}
		if same {
			return true
		}
	}
	return false
}

// outcomeCells reads a scenario's outcomes and makes its tip once, however many figures it is in.
type outcomeCells struct {
	*result
	page   *page
	values map[int64][]float64
	made   map[int64]int
}

func (r *result) newOutcomeCells(p *page) *outcomeCells {
	return &outcomeCells{r, p, map[int64][]float64{}, map[int64]int{}}
}

func (c *outcomeCells) value(scenario int64, field int) float64 {
	values, read := c.values[scenario]
	if !read {
		values = c.outcomes().values(scenario)
		c.values[scenario] = values
	}
	if values == nil {
		return math.NaN()
	}
	return values[field]
}

func (c *outcomeCells) tips(scenarios []int64) map[int64]int {
	for _, scenario := range scenarios {
		if c.made[scenario] != 0 {
			continue
		}
		var outcome tipGroup
		for k, field := range head(c.outcomes().fields, tipDecisions) {
			outcome.add(field.Name, amount(c.value(scenario, k), field.Unit))
		}
		c.made[scenario] = c.page.tips.add("Scenario "+id(scenario), settingTips(c.parameters(), c.firstRow(scenario)), outcome)
	}
	return c.made
}
