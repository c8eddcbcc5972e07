package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// solveView shows a study that has one point in each scenario, so that scenario N is row N of `results`.
type solveView struct{ *result }

func (v solveView) outcome() outcomeRule {
	rule, results := v.rowOutcome("results"), v.table("results")
	rule.extremes = func() []int64 {
		return each([]manifest.Goal{{Maximize: false}, {Maximize: true}}, func(goal manifest.Goal) int64 {
			return bestRow(results, results.All(), results.Column("objective"), goal)
		})
	}
	return rule
}

func (v solveView) answer() string {
	subject := "The " + extreme(v.Analysis.Objective)
	if v.Scenarios > 1 {
		return subject + " " + v.rangeClause() + v.driverClause() + "."
	}
	objective := v.table("results").Column("objective")
	answer := subject + " is " + amount(objective.Float(0), objective.Unit)
	if current, given := v.Model.Current[v.Analysis.Objective.Name]; given && current > 0 && differ(objective.Float(0), current) {
		answer += ", a change of " + change(objective.Float(0), current) + " from the current state"
	}
	return answer + "."
}

// change writes a value relative to another: "+3.1%".
func change(value, from float64) string {
	switch {
	case !known(value) || !known(from) || from == 0:
		return words.Missing
	case !differ(value, from):
		return "0%"
	case value > from:
		return "+" + words.Percent((value-from)/math.Abs(from))
	}
	return words.Percent((value - from) / math.Abs(from))
}

func (v solveView) summary() []*table {
	switch {
	case v.Scenarios > summaryRows:
		return []*table{v.extremeTable()}
	case v.Scenarios > 1:
		return []*table{v.scenarioTable(summaryRows, summaryMeasures)}
	}
	return []*table{v.measureTable(2 * summaryRows), v.decisionTable([]int64{0}, summaryRows)}
}

// extremeTable names the scenarios with the best and the worst objective.
func (v solveView) extremeTable() *table {
	o := v.outcomes()
	if !spreadOf(o.columns[0]).varies() {
		return &table{}
	}
	scenarios := []int64{o.bestScenario(0, v.Analysis.Objective), o.bestScenario(0, manifest.Goal{Maximize: !v.Analysis.Objective.Maximize})}
	t := &table{Title: "The extremes"}
	t.add(column{}, []string{"best", "worst"})
	t.add(column{Name: "scenario", Numeric: true}, each(scenarios, id))
	t.addSettings(head(v.byInfluence(v.table("results").WithRole(frame.RoleVary)), summaryParameters), scenarios)
	t.addNumbers(v.objective(), each(scenarios, v.table("results").Column("objective").Float))
	return t
}

// measureTable lists the measures of the only point.
func (v solveView) measureTable(most int) *table {
	all := v.table("results").WithRole(frame.RoleMeasure)
	measures := head(all, most)
	t := &table{Title: "Measures"}
	t.add(column{Name: "measure"}, each(measures, func(c *seek.Column) string { return label(c.Field) }))
	t.add(column{Name: "value", Numeric: true}, each(measures, func(c *seek.Column) string { return words.Number(c.Float(0)) }))
	if len(v.Model.Current) > 0 {
		t.add(column{Name: "current state", Numeric: true}, each(measures, func(c *seek.Column) string { return words.Number(v.current(c.Name)) }))
		t.add(column{Name: "change", Numeric: true}, each(measures, func(c *seek.Column) string { return change(c.Float(0), v.current(c.Name)) }))
	}
	t.noteRest(len(measures), int64(len(all)), "measures", "results")
	return t
}

func (r *result) current(measure string) float64 {
	if value, given := r.Model.Current[measure]; given {
		return value
	}
	return math.NaN()
}

func (v solveView) solutions(scenarios []int64) []owner {
	solution := v.table("results").Column("solution")
	return each(scenarios, func(scenario int64) owner { return owner{scenario, solution.Int(scenario)} })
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
		t.Columns = append(t.Columns, column{Name: id(scenario), Numeric: true})
	}
	if int64(len(scenarios)) < v.Counts[optimal] {
		t.note("These are %d of the %s scenarios, evenly spaced among those with an optimum.", len(scenarios), words.Int(v.Scenarios))
	}
	for _, parameter := range head(v.table("results").WithRole(frame.RoleVary), tipSettings) {
		values := each(scenarios, func(scenario int64) string { return setting(parameter, scenario) })
		t.Rows = append(t.Rows, row{Cells: append([]string{label(parameter.Field)}, values...)})
	}
	return t
}

func (v solveView) draw(p *page) {
	if v.Scenarios == 1 {
		p.section("The solution")
		p.prose(v.withMeanings(v.measureTable(pageMeasures)))
	} else {
		v.drawResponse(p)
	}
	solved := v.outcomes().scenarios
	scenarios := each(seek.Span{To: int64(len(solved))}.Thin(sideBySide), func(i int64) int64 { return solved[i] })
	show := p.table
	if len(scenarios) > namedSettings {
		show = p.folded
	}
	if v.Tables["variables"].Rows > 0 {
		show(v.decisionTable(scenarios, pageDetails))
	}
	if v.Tables["duals"].Rows > 0 {
		show(v.dualTable(scenarios))
	}
}

func (v solveView) withMeanings(t *table) *table {
	measures := head(v.table("results").WithRole(frame.RoleMeasure), len(t.Rows))
	meanings := each(measures, func(c *seek.Column) string {
		if c.Meaning == "the measure "+c.Name {
			return ""
		}
		return words.Clip(c.Meaning, longestMeaning)
	})
	if slices.ContainsFunc(meanings, func(meaning string) bool { return meaning != "" }) {
		t.add(column{Name: "meaning"}, meanings)
	}
	return t
}

// drawResponse shows how the objective follows the parameters: as a map where they make a grid.
func (v solveView) drawResponse(p *page) {
	p.section("How the answer moves")
	results := v.table("results")
	if s := v.spec.Scenarios; s != nil && s.Design == design.Grid {
		g := newGrid(results, results.All(), results.WithRole(frame.RoleVary), s.Vary)
		if g != nil && g.varying() > 1 {
			v.drawLandscape(p, landscape{
				grid: g, value: results.Column("objective"), field: v.objective(), goal: v.Analysis.Objective, budget: pageCells,
				title: func(row int64) string { return fmt.Sprint("Scenario ", row) },
			})
			return
		}
	}
	v.drawAgainstParameters(p, func(scenarios []int64) func(int64) tipGroup {
		describe := v.decisions(v.solutions(scenarios)).describer()
		return func(scenario int64) tipGroup { return describe(v.solutions([]int64{scenario})[0]) }
	})
}
