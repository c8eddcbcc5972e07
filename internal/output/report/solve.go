package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// solveView shows a study that has one point in each scenario.
type solveView struct{ *result }

func (v solveView) outcome() outcomeRule {
	rule, results := v.rowOutcome("results", firstOf), v.table("results")
	rule.extremes = func() []int64 {
		return each([]manifest.Goal{{Maximize: false}, {Maximize: true}}, func(goal manifest.Goal) int64 {
			return results.Column("scenario").Int(bestRow(results, results.All(), results.Column("objective"), goal))
		})
	}
	return rule
}

func (v solveView) answer() string {
	subject, results := "The "+extreme(v.Analysis.Objective), v.table("results")
	switch objective := results.Column("objective"); {
	case v.nothingToOptimise():
		return v.answerOfMeasures()
	case v.Scenarios > 1:
		return subject + " " + v.rangeClause() + v.driverClause() + ".\n" + v.rangeOfChange() + v.extremeLabels()
	default:
		return subject + " is " + amount(objective.Float(0), objective.Unit) + v.changeClause(results, 0) + ".\n" + verdictSentence(results, 0)
	}
}

// nothingToOptimise reports whether the objective says nothing: no decision moves it, or no row keeps it from 0.
func (v solveView) nothingToOptimise() bool {
	s := spreadOf(v.outcomes().columns[0])
	return len(s) > 0 && !s.varies() && v.hasRole("results", frame.RoleMeasure) && (v.Analysis.ConstantObjective || v.Model.Rows == 0 && s[0] == 0)
}

func (v solveView) answerOfMeasures() string {
	const reason = "\nThere is nothing to optimise, so the measures are the answer."
	results, o := v.table("results"), v.outcomes()
	if varying := o.varying(1); len(varying) > 0 {
		s, field := spreadOf(o.columns[varying[0]]), o.fields[varying[0]]
		return fmt.Sprintf("Across %s, %s ranges from %s to %s.", v.basis(), words.Name(field.Name), words.Number(s[0]), amount(s.quantile(1), field.Unit)) + reason
	}
	row := v.firstRow(o.scenarios[0])
	values := each(otherMeasures(results, v.Analysis.Objective.Name), func(c *seek.Column) string { return words.Name(c.Name) + " " + amount(c.Float(row), c.Unit) })
	return cmp.Or(verdictSentence(results, row), "The result has "+cmp.Or(words.List(values, namedSettings), "no other measure")+".") + reason
}

// extremeLabels names the scenarios with the least and the greatest objective, if they have names.
func (v solveView) extremeLabels() string {
	o := v.outcomes()
	if v.labels() == nil || !spreadOf(o.columns[0]).varies() {
		return ""
	}
	return fmt.Sprintf(" It is lowest%s, and highest%s.", v.inScenario(o.bestScenario(0, manifest.Goal{})), v.inScenario(o.bestScenario(0, manifest.Goal{Maximize: true})))
}

// rangeOfChange compares the least and the greatest objective with the current state, if all scenarios share one.
func (v solveView) rangeOfChange() string {
	o, current := v.outcomes(), v.current(v.Analysis.Objective.Name)
	if !known(current) || current == 0 || len(o.scenarios) == 0 || !v.hasCurrent(v.table("results"), each(o.scenarios, v.firstRow)...) {
		return ""
	}
	s := spreadOf(o.columns[0])
	changes := slices.Compact([]string{change(s.quantile(0), current), change(s.quantile(1), current)})
	return "That is a change of " + strings.Join(changes, " to ") + " from the current state."
}

func (v solveView) summary() []*table {
	switch {
	case v.hasPolicyRegret():
		return nil
	case v.Scenarios > summaryRows:
		return []*table{v.extremeTable()}
	case v.Scenarios > 1:
		return []*table{v.scenarioTable(summaryRows, summaryMeasures)}
	case v.nothingToOptimise():
		return []*table{v.measureTable(v.table("results"), 0, 4*summaryRows, false)}
	}
	return []*table{v.measureTable(v.table("results"), 0, 2*summaryRows, false), v.decisionTable([]int64{0}, summaryRows)}
}

// extremeTable names the scenarios with the best and the worst objective.
func (v solveView) extremeTable() *table {
	o := v.outcomes()
	if !spreadOf(o.columns[0]).varies() {
		return &table{}
	}
	scenarios := []int64{o.bestScenario(0, v.Analysis.Objective), o.bestScenario(0, manifest.Goal{Maximize: !v.Analysis.Objective.Maximize})}
	t, rows := &table{Title: "The extremes"}, each(scenarios, v.firstRow)
	t.add(column{}, []string{"best", "worst"})
	t.add(column{Name: "scenario", Numeric: true}, each(scenarios, id))
	if v.labels() != nil {
		t.addSettings(v.identifiers(), rows)
	} else {
		t.addSettings(head(v.byInfluence(v.parameters()), summaryParameters), rows)
	}
	t.addNumbers(v.objective(), each(rows, v.table("results").Column("objective").Float))
	return t
}

func (v solveView) solutions(scenarios []int64) []owner {
	solution := v.table("results").Column("solution")
	return each(scenarios, func(scenario int64) owner { return owner{scenario, solution.Int(v.firstRow(scenario))} })
}

func (v solveView) decisionTable(scenarios []int64, most int) *table {
	t, solutions := v.sideBySide("Decisions", "variable", scenarios), v.solutions(scenarios)
	v.decisions(solutions).addRows(t, solutions, "Decisions", "variables", most)
	return t
}

func (v solveView) dualTable(scenarios []int64) *table {
	t := v.sideBySide("Shadow prices", "limit", scenarios)
	t.note("A shadow price is the change in %s for one more unit of the limit.", words.Name(v.Analysis.Objective.Name))
	points := each(scenarios, func(scenario int64) owner { return owner{scenario, 0} })
	v.compare("duals", "point", points).addRows(t, points, "Prices", "duals", pageDetails)
	return t
}

// sideBySide starts a table that has a column for each scenario, with its parameters in the first rows.
func (v solveView) sideBySide(title, things string, scenarios []int64) *table {
	if v.Scenarios == 1 {
		return &table{Title: title, Columns: []column{{Name: things}, {Name: "value", Numeric: true}}}
	}
	t := &table{Title: title, Columns: []column{{Name: "scenario"}}}
	for _, scenario := range scenarios {
		t.Columns = append(t.Columns, column{Name: cmp.Or(v.scenarioLabel(scenario), id(scenario)), Numeric: true})
	}
	if int64(len(scenarios)) < v.Counts[optimal] {
		t.note("These are %d of the %s scenarios, evenly spaced among those with an optimum.", len(scenarios), words.Int(v.Scenarios))
	}
	for _, parameter := range head(slices.Concat(v.policyColumns(), v.uncertain()), tipSettings) {
		values := each(scenarios, func(scenario int64) string { return setting(parameter, v.firstRow(scenario)) })
		t.Rows = append(t.Rows, row{Cells: append([]string{label(parameter.Field)}, values...)})
	}
	return t
}

// measuresSideBySide has every measure of a few scenarios, and of the current state.
func (v solveView) measuresSideBySide(scenarios []int64) *table {
	t, results := v.sideBySide("Measures", "measure", scenarios), v.table("results")
	v.addMeasureRows(t, results, results.WithRole(frame.RoleMeasure), each(scenarios, v.firstRow), "results")
	return t
}

func (v solveView) draw(p *page) {
	if v.Scenarios == 1 {
		p.section("The solution")
		p.prose(v.measureTable(v.table("results"), 0, pageMeasures, true))
	} else {
		v.drawResponse(p)
	}
	solved := v.outcomes().scenarios
	scenarios := each(seek.Span{To: int64(len(solved))}.Thin(sideBySide), func(i int64) int64 { return solved[i] })
	show := p.table
	if len(scenarios) > namedSettings {
		show = p.folded
	}
	if v.Scenarios > 1 && len(solved) <= sideBySide {
		p.table(v.measuresSideBySide(scenarios))
	}
	if v.Tables["variables"].Rows > 0 {
		show(v.decisionTable(scenarios, pageDetails))
	}
	if v.Tables["duals"].Rows > 0 {
		show(v.dualTable(scenarios))
	}
}

// drawResponse shows how the objective follows the parameters: as a map where they make a grid.
func (v solveView) drawResponse(p *page) {
	p.section("How the answer moves")
	if v.nothingToOptimise() {
		return
	}
	p.drawnOutcomes = 1
	// With one point in each, scenario N is row N.
	if g := v.scenarioGrid(); g != nil && len(g.byImportance()) > 1 {
		p.figure(v.rowLandscape(p, g, g.table.Column("objective"), v.objective(), v.Analysis.Objective, v.scenarioTitle).figure())
		return
	}
	v.drawAgainstParameters(p, func(scenarios []int64) func(int64) tipGroup {
		describe := v.decisions(v.solutions(scenarios)).describer()
		return func(scenario int64) tipGroup { return describe(v.solutions([]int64{scenario})[0]) }
	})
}
