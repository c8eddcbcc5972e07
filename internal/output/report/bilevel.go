package report

import (
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// mappedScenarios is how many scenarios each get a map of the leader's choices. More get one map of the mean.
const mappedScenarios = 4

// bilevelView shows the leader's objective over its choices.
type bilevelView struct{ *result }

func (v bilevelView) outcome() outcomeRule {
	rule := v.rowOutcome("best", firstOf)
	rule.explanation = "Values are those at a scenario's best choice."
	return rule
}

func (v bilevelView) ownTables() []string { return []string{"best", "regret"} }

func (v bilevelView) answer() string {
	subject := "The leader's " + extreme(v.Analysis.Objective)
	if v.allListed() {
		choices := v.rows("results", v.table("best").Column("scenario").Int(0)).Len()
		subject = "Among the " + words.Count(choices, pick(v.Partial == nil, "listed choice", "solved choice")) + ", the leader's " + extreme(v.Analysis.Objective)
	}
	if v.Scenarios > 1 {
		answer := subject + " " + v.rangeClause()
		if safest := v.regretOfChoices().safest(1); len(safest) > 0 {
			answer += "; " + settings(v.table("regret").WithRole(frame.RoleChoice), safest[0]) + " has the least worst-case regret"
		}
		return answer + "." + v.priceSentence()
	}
	best := v.table("best")
	objective := best.Column("objective")
	row, verb, place := v.attainedBest(), " is ", "at "
	if row < 0 {
		row, subject, verb, place = 0, "The leader's "+words.Name(v.Analysis.Objective.Name), " approaches ", "near "
	}
	answer := subject + verb + amount(objective.Float(row), objective.Unit) + v.changeClause(best, row) + ", " + place + settings(best.WithRole(frame.RoleChoice), row)
	if best.Rows > 1 {
		answer += " and " + place + words.Count(best.Rows-1, pick(v.Proof == nil, "other choice", "other corner"))
	}
	return answer + "." + v.priceSentence()
}

func (v bilevelView) summary() []*table {
	switch {
	case v.Scenarios == 1:
		measures := v.measureTable(v.table("best"), 0, 2*summaryRows, false)
		measures.Title += pick(v.table("best").Rows > 1, " at the first of them", " there")
		return []*table{v.bestTable(summaryRows, 0), measures}
	case !v.has("regret"):
		return []*table{v.bestTable(summaryRows, 0)}
	case v.Scenarios > summaryRows:
		return []*table{v.regretOfChoices().ranking(summaryParameters)}
	}
	return []*table{v.bestTable(summaryRows, 0), v.regretOfChoices().ranking(summaryParameters)}
}

// bestTable lists the best choices: all that tie, or the first of each scenario where there are several.
func (v bilevelView) bestTable(most, measures int) *table {
	best := v.table("best")
	rows := best.All().Head(most).Thin(most)
	t := &table{Title: pick(best.Rows > 1, "The best choices", "The best choice")}
	if v.Scenarios > 1 && best.Rows > int64(most) {
		rows = each(head(v.outcomes().scenarios, most), func(scenario int64) int64 { return v.rows("best", scenario).From })
		t.note("Where choices tie, this is the first.")
	}
	t.addScenarios(v.result, each(rows, best.Column("scenario").Int))
	t.addSettings(head(best.WithRole(frame.RoleChoice), tipSettings), rows)
	t.addNumbers(frame.Field{Name: "leader's objective", Unit: v.objective().Unit}, each(rows, best.Column("objective").Float))
	t.addNumbers(frame.Field{Name: "follower's objective"}, each(rows, best.Column("follower_objective").Float))
	t.addMeasures(head(otherMeasures(best, v.Analysis.Objective.Name, v.follower().Name), measures), rows)
	t.noteRest(len(rows), best.Rows, "best choices", "best")
	return t
}

func (v bilevelView) follower() manifest.Goal {
	goal := v.study.Analysis.Follower
	return manifest.Goal{Name: goal.Minimize + goal.Maximize, Maximize: goal.Maximize != ""}
}

func (v bilevelView) draw(p *page) {
	p.section("The leader's choices")
	follower := "its own objective"
	if goal := v.follower(); goal.Name != "" {
		follower = "the " + extreme(goal)
	}
	p.say("The leader seeks the %s. The follower answers each choice with %s; where it is indifferent, it does what is %s for the leader.",
		extreme(v.Analysis.Objective), follower, pick(v.study.Analysis.Ties == "pessimistic", "worst", "best"))
	if len(v.listedChoices()) > 0 {
		p.say("The optimum is only the best of the listed choices. A value between two levels, or beyond them, was not tried and may be better.")
	}
	if v.Scenarios <= mappedScenarios || !v.has("regret") {
		for _, scenario := range v.firstScenarios(mappedScenarios) {
			v.drawScenario(p, scenario)
		}
	} else {
		v.drawMean(p)
	}
	if v.Scenarios <= pageRows {
		p.table(v.bestTable(pageRows, summaryMeasures))
	}
	if v.Scenarios == 1 {
		measures := v.measureTable(v.table("best"), 0, pageMeasures, true)
		measures.Title = "Measures at " + settings(v.table("best").WithRole(frame.RoleChoice), 0)
		p.prose(measures)
		p.folded(v.responseTable())
	} else if v.has("regret") {
		p.section("Choosing before the scenario is known")
		p.figure(v.regretOfChoices().bestShareFigure())
		p.table(v.regretOfChoices().ranking(2 * summaryRows))
	}
	frontierView(v).drawTradeoff(p, "choices", v.table("results"))
}

func (v bilevelView) drawScenario(p *page, scenario int64) {
	results, rows, best := v.table("results"), v.rows("results", scenario), v.rows("best", scenario)
	if !v.allListed() {
		v.drawPrices(p, scenario)
		return
	}
	g := rowGrid(results, rows, results.WithRole(frame.RoleChoice))
	if g == nil {
		pointsView(v).drawPoints(p, rows)
		return
	}
	title := func(row int64) string { return fmt.Sprint("Point ", row-rows.From) }
	l := v.rowLandscape(p, g, results.Column("objective"), v.objective(), v.Analysis.Objective, title)
	l.budget, l.suffix = pageCells/int(min(v.Scenarios, mappedScenarios)), v.inScenario(scenario)
	l.isBest = func(row int64) bool { return v.table("best").Column("point").Find(best, row-rows.From).Len() > 0 }
	p.figure(l.figure())
}

func (v bilevelView) drawMean(p *page) {
	regret, field := v.table("regret"), v.objective()
	field.Name = "mean " + field.Name
	if g := rowGrid(regret, regret.All(), regret.WithRole(frame.RoleChoice)); g != nil {
		title := func(row int64) string { return fmt.Sprint("Point ", row) }
		l := v.rowLandscape(p, g, regret.Column("mean_objective"), field, v.Analysis.Objective, title)
		l.suffix = " over the scenarios in which a choice is feasible"
		p.figure(l.figure())
	}
}

// responseTable puts the follower's answers to the best choices side by side.
func (v bilevelView) responseTable() *table {
	best := v.table("best")
	t := &table{Title: "The follower's decisions at the best choice", Columns: []column{{Name: "variable"}}}
	var solutions []owner
	for row := range best.All().Head(pageRows).Each() {
		if solution := (owner{0, best.Column("solution").Int(row)}); len(solutions) < sideBySide && !slices.Contains(solutions, solution) {
			solutions = append(solutions, solution)
			t.Columns = append(t.Columns, column{Name: settings(best.WithRole(frame.RoleChoice), row), Numeric: true})
		}
	}
	v.decisions(solutions).addRows(t, solutions, "Decisions", "variables", pageDetails)
	return t
}
