package report

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// regretView shows the table `regret`: a leader's choices across scenarios, or policies across futures.
type regretView struct {
	*result
	option, options, world string
}

func (r *result) regretOfChoices() regretView  { return regretView{r, "choice", "choices", "scenario"} }
func (r *result) regretOfPolicies() regretView { return regretView{r, "policy", "policies", "future"} }

// columns are those that make an option.
func (v regretView) columns() []*seek.Column {
	return slices.Concat(v.table("regret").WithRole(frame.RoleChoice), v.table("regret").WithRole(frame.RoleVary))
}

// safest returns rows: of the options that are feasible most often, those with the least worst regret.
func (v regretView) safest(most int) []int64 {
	t := v.table("regret")
	feasible, worst, mostOften := t.Column("feasible_share"), t.Column("worst_regret"), 0.0
	for row := range t.All().Each() {
		mostOften = max(mostOften, feasible.Float(row))
	}
	rows := newLeaders[int64](most)
	for row := range t.All().Each() {
		if feasible.Float(row) == mostOften {
			rows.offer(row, -worst.Float(row))
		}
	}
	return rows.items
}

// ranking lists the safest options, then any that fail more often.
func (v regretView) ranking(most int) *table {
	regret, rows := v.table("regret"), v.safest(most)
	rest := newLeaders[int64](most - len(rows))
	for row := int64(0); row < regret.Rows && len(rows) < most; row++ {
		if !slices.Contains(rows, row) {
			rest.offer(row, regret.Column("feasible_share").Float(row))
		}
	}
	rows = append(rows, rest.items...)
	t := &table{Title: "The safest " + v.options + " across " + v.world + "s"}
	t.addSettings(head(v.columns(), tipSettings), rows)
	t.addShares("best in", each(rows, regret.Column("best_share").Float))
	t.addShares("feasible in", each(rows, regret.Column("feasible_share").Float))
	for _, c := range [][2]string{{"mean_objective", "mean objective"}, {"mean_regret", "mean regret"}, {"worst_regret", "worst regret"}} {
		t.addNumbers(frame.Field{Name: c[1], Unit: v.objective().Unit}, each(rows, regret.Column(c[0]).Float))
	}
	t.note("A %s's regret is how far it falls short of a %s's best %[1]s.", v.option, v.world)
	t.noteRest(len(rows), regret.Rows, v.options, "regret")
	return t
}

func (v regretView) bestShareFigure() figure {
	regret := v.table("regret")
	share, rows := regret.Column("best_share"), newLeaders[int64](sideBySide)
	for row := range regret.All().Each() {
		if share.Float(row) > 0 {
			rows.offer(row, share.Float(row))
		}
	}
	bars := &chart.Bars{Axis: "share of the " + v.world + "s (%)", Rows: each(rows.items, func(row int64) chart.Bar {
		return chart.Bar{
			Label:  settings(v.columns(), row),
			Values: []chart.Interval{{Value: 100 * share.Float(row), Low: math.NaN(), High: math.NaN()}},
			Texts:  []string{words.Percent(share.Float(row))},
		}
	})}
	return figure{Title: "The " + v.options + " that are best most often", Chart: bars, Caption: "Where " + v.options + " tie, each counts."}
}
