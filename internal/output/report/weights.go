package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// weightsScenarios is how many scenarios get their solutions side by side.
const weightsScenarios = 12

// weightsView shows the solutions that weights select, and their shares.
type weightsView struct{ *result }

// leading returns the rows of a scenario's solutions with the largest shares.
func (v weightsView) leading(scenario int64, most int) []int64 {
	share, rows := v.table("solutions").Column("share"), newLeaders[int64](most)
	for row := range v.rows("solutions", scenario).Each() {
		rows.offer(row, share.Float(row))
	}
	return rows.items
}

// measures lists those of the trade-off first.
func (v weightsView) measures() []*seek.Column {
	t, goals := v.table("solutions"), each(v.Analysis.Frontier, func(goal manifest.Goal) string { return goal.Name })
	return append(each(goals, t.Column), otherMeasures(t, goals...)...)
}

func (v weightsView) outcome() outcomeRule {
	measures, share := head(v.measures(), outcomeMeasures), v.table("solutions").Column("share")
	return outcomeRule{
		fields:      append([]frame.Field{{Name: "solutions"}}, fieldsOf(measures)...),
		explanation: "A measure is the mean over a scenario's solutions, weighted by their shares.",
		values: func(scenario int64) []float64 {
			rows := v.rows("solutions", scenario)
			if rows.Len() == 0 {
				return nil
			}
			values := []float64{float64(rows.Len())}
			for _, measure := range measures {
				var sum, weight float64
				for row := range rows.Each() {
					sum, weight = sum+share.Float(row)*measure.Float(row), weight+share.Float(row)
				}
				values = append(values, sum/weight)
			}
			return values
		},
	}
}

func (v weightsView) answer() string {
	if v.Scenarios > 1 {
		return "The number of solutions that the weights select " + v.rangeClause() + "."
	}
	t := v.table("solutions")
	selects := pick(v.Analysis.Exact, "Positive weights select ", words.Count(v.Points, "draw")+" of the weights found ")
	if top := v.leading(0, 1); t.Rows > 1 && len(top) > 0 {
		return selects + words.Count(t.Rows, "solution") + "; the commonest is optimal for " + words.Percent(t.Column("share").Float(top[0])) + pick(v.Analysis.Exact, " of all weights.", " of them.")
	}
	return selects + words.Count(t.Rows, "solution") + "."
}

func (v weightsView) summary() []*table {
	switch {
	case v.Scenarios > summaryRows:
		return nil
	case v.Scenarios > 1:
		return []*table{v.shareTable()}
	}
	solutions, rows := v.table("solutions"), v.leading(0, summaryRows)
	t := &table{Title: "Solutions", Note: v.coverage(0)}
	t.add(column{Name: "solution", Numeric: true}, each(each(rows, solutions.Column("solution").Int), id))
	t.addShares("share", each(rows, solutions.Column("share").Float))
	t.add(column{Name: "95% interval", Numeric: true}, each(rows, v.interval))
	differing, _ := splitByDiffering(v.measures(), rows)
	t.addMeasures(head(differing, summaryMeasures), rows)
	if onFrontier := v.onFrontier(0, rows); onFrontier != nil {
		t.add(column{Name: "on the frontier"}, onFrontier)
	}
	t.noteRest(len(rows), solutions.Rows, "solutions", "solutions")
	decisions, owners := v.sideBySide("Decisions", 0, head(rows, summaryMeasures+2))
	v.decisions(owners).addRows(decisions, owners, "Decisions", "variables", summaryRows)
	return []*table{t, decisions}
}

// shareTable lists each scenario's largest shares.
func (v weightsView) shareTable() *table {
	const listed = 6
	scenarios, share := v.firstScenarios(summaryRows), v.table("solutions").Column("share")
	t := &table{Title: "By scenario"}
	t.addScenarios(v.result, scenarios)
	t.add(column{Name: "solutions", Numeric: true}, each(scenarios, func(scenario int64) string { return words.Int(v.rows("solutions", scenario).Len()) }))
	t.add(column{Name: "shares"}, each(scenarios, func(scenario int64) string {
		shares := strings.Join(each(each(v.leading(scenario, listed), share.Float), words.Percent), ", ")
		return shares + pick(v.rows("solutions", scenario).Len() > listed, ", …", "")
	}))
	return t
}

func (v weightsView) interval(row int64) string {
	t := v.table("solutions")
	return words.Percent(t.Column("share_low").Float(row)) + " to " + words.Percent(t.Column("share_high").Float(row))
}

// splitByDiffering parts the columns whose values differ between some rows from those whose values do not.
func splitByDiffering(columns []*seek.Column, rows []int64) (differing, common []*seek.Column) {
	for _, c := range columns {
		if spreadOf(each(rows, c.Float)).varies() {
			differing = append(differing, c)
		} else {
			common = append(common, c)
		}
	}
	if len(rows) <= 1 {
		return common, nil
	}
	return differing, common
}

// onFrontier says of each solution whether it is in the trade-off, or returns nil if the study has none.
func (v weightsView) onFrontier(scenario int64, rows []int64) []string {
	if len(v.Analysis.Frontier) == 0 {
		return nil
	}
	ids, marks := each(rows, v.table("solutions").Column("solution").Int), slices.Repeat([]string{"no"}, len(rows))
	listed := v.table("frontier").Column("solution")
	for row := range v.rows("frontier", scenario).Each() {
		if at := slices.Index(ids, listed.Int(row)); at >= 0 {
			marks[at] = "yes"
		}
	}
	return marks
}

// coverage says whether a scenario may have solutions that were not found.
func (v weightsView) coverage(scenario int64) string {
	at := slices.IndexFunc(v.Weights, func(w manifest.Weights) bool { return w.Scenario == scenario })
	switch {
	case at < 0:
		return ""
	case v.Weights[at].Complete:
		return "It is proven that no weights select another."
	case v.Analysis.Exact:
		return "The list is not proven complete."
	}
	return "Solutions that no draw found hold at most " + words.Percent(v.Weights[at].UnseenShareHigh) + " of the weights, with 95% confidence."
}

// sideBySide starts a table that has a column for each solution.
func (v weightsView) sideBySide(title string, scenario int64, rows []int64) (*table, []owner) {
	t := &table{Title: title, Columns: []column{{Name: "solution"}}}
	return t, each(rows, func(row int64) owner {
		solution := owner{scenario, v.table("solutions").Column("solution").Int(row)}
		t.Columns = append(t.Columns, column{Name: id(solution.id), Numeric: true})
		return solution
	})
}

func (v weightsView) draw(p *page) {
	p.section("The solutions")
	p.say("Each of %s has a weight between 0 and 1, and the weighted sum is minimised. A solution's share is the part of all weights for which it is optimal.",
		words.Count(len(v.Analysis.Terms), "term"))
	scenarios := v.outcomes().scenarios
	if len(scenarios) > weightsScenarios {
		scenarios = scenarios[:3]
		p.say("These are the first %d of %s scenarios.", len(scenarios), words.Int(v.Scenarios))
	}
	for i, scenario := range scenarios {
		rows := v.leading(scenario, sideBySide)
		t, solutions := v.sideBySide("Side by side"+v.inScenario(scenario), scenario, rows)
		decisions := v.decisions(solutions)
		p.figure(v.shareFigure(p, rows, solutions, decisions.describer()))
		v.addShareRows(t, scenario, rows)
		decisions.addRows(t, solutions, "Decisions", "variables", pageDetails)
		v.addMeasureRows(t, rows)
		t.noteRest(len(rows), v.rows("solutions", scenario).Len(), "solutions", "solutions")
		if i == 0 {
			p.table(t)
			p.folded(v.commonTable(scenario, rows))
		} else {
			p.folded(t)
		}
	}
	frontierView(v).drawTradeoff(p, "solutions", v.table("solutions"))
}

func (v weightsView) shareFigure(p *page, rows []int64, solutions []owner, describe func(owner) tipGroup) figure {
	t := v.table("solutions")
	bars := chart.Bars{Axis: "share of the weights (%), with its 95% interval"}
	differing, _ := splitByDiffering(v.measures(), rows)
	for i, row := range rows {
		percent := func(name string) float64 { return 100 * t.Column(name).Float(row) }
		name := "Solution " + id(solutions[i].id)
		bars.Rows = append(bars.Rows, chart.Bar{
			Label:  name,
			Values: []chart.Interval{{Value: percent("share"), Low: percent("share_low"), High: percent("share_high")}},
			Texts:  []string{words.Percent(t.Column("share").Float(row))},
			Tip:    p.tips.add(name, measureTips(head(differing, tipMeasures), row), describe(solutions[i])),
		})
	}
	f := figure{Title: "Shares", Chart: &bars}
	if len(solutions) > 0 {
		scenario := solutions[0].scenario
		f.Title, f.Caption = f.Title+v.inScenario(scenario), v.coverage(scenario)
		if all := v.rows("solutions", scenario).Len(); all > int64(len(rows)) {
			f.Caption = fmt.Sprintf("The commonest %d of %s solutions. %s", len(rows), words.Int(all), f.Caption)
		}
	}
	return f
}

func (v weightsView) addShareRows(t *table, scenario int64, rows []int64) {
	shares := each(each(rows, v.table("solutions").Column("share").Float), words.Percent)
	t.Rows = append(t.Rows, row{Cells: append([]string{"share"}, shares...)})
	if onFrontier := v.onFrontier(scenario, rows); onFrontier != nil {
		t.Rows = append(t.Rows, row{Cells: append([]string{"on the frontier"}, onFrontier...)})
	}
}

func (v weightsView) addMeasureRows(t *table, rows []int64) {
	differing, _ := splitByDiffering(v.measures(), rows)
	shown := head(differing, pageDetails)
	for i, c := range shown {
		next := row{Cells: append([]string{label(c.Field)}, words.Numbers(each(rows, c.Float))...)}
		if i == 0 {
			next.Group = pick(len(rows) > 1, "Measures that differ", "Measures")
		}
		t.Rows = append(t.Rows, next)
	}
	t.noteRest(len(shown), int64(len(differing)), "measures", "solutions")
}

// commonTable lists the measures in which some solutions agree.
func (v weightsView) commonTable(scenario int64, rows []int64) *table {
	_, common := splitByDiffering(v.measures(), rows)
	shown := head(common, pageDetails)
	t := &table{Title: "Measures in common" + v.inScenario(scenario)}
	t.add(column{Name: "measure"}, each(shown, func(c *seek.Column) string { return label(c.Field) }))
	t.add(column{Name: "value", Numeric: true}, each(shown, func(c *seek.Column) string { return words.Number(c.Float(rows[0])) }))
	t.noteRest(len(shown), int64(len(common)), "measures", "solutions")
	return t
}
