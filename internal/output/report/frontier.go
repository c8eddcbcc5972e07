package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// shownGoals bounds the objectives that get a column or a chart.
const shownGoals = 12

// frontierView shows the table `frontier`: a frontier analysis's, or the trade-off of another.
type frontierView struct{ *result }

func (v frontierView) goals() []manifest.Goal { return head(v.Analysis.Frontier, shownGoals) }

func (v frontierView) goalColumns() []*seek.Column {
	return each(v.goals(), func(goal manifest.Goal) *seek.Column { return v.table("frontier").Column(goal.Name) })
}

func (v frontierView) goalNames() string {
	return words.List(each(v.Analysis.Frontier, func(goal manifest.Goal) string { return words.Name(goal.Name) }), namedSettings)
}

// ends finds the row that is best in each objective, or nil if the frontier is empty.
func (v frontierView) ends(rows seek.Span) []int64 {
	goals := v.goals()
	switch {
	case rows.Len() == 0:
		return nil
	case len(goals) == 2: // it is sorted by the first, so the last row is best in the second
		return []int64{rows.From, rows.To - 1}
	}
	t := v.table("frontier")
	return each(goals, func(goal manifest.Goal) int64 { return bestRow(t, rows, t.Column(goal.Name), goal) })
}

func (v frontierView) outcome() outcomeRule {
	columns := v.goalColumns()
	var fields []frame.Field
	for k, goal := range v.goals() {
		fields = append(fields, frame.Field{Name: extreme(goal), Unit: columns[k].Unit})
	}
	return outcomeRule{
		fields: append(fields, frame.Field{Name: "points on the frontier"}),
		values: func(scenario int64) (values []float64) {
			rows := v.rows("frontier", scenario)
			if rows.Len() == 0 {
				return nil
			}
			for k, row := range v.ends(rows) {
				values = append(values, columns[k].Float(row))
			}
			return append(values, float64(rows.Len()))
		},
	}
}

func (v frontierView) answer() string {
	goals, columns, rows := v.goals(), v.goalColumns(), v.table("frontier").All()
	switch {
	case rows.Len() == 0:
		return "No point has a value for every objective, so the frontier is empty."
	case v.Scenarios > 1 && v.Scenarios <= overlaidScenarios:
		return v.answerOfFew()
	case v.Scenarios > 1:
		return fmt.Sprintf("On the frontier of %s, the %s %s%s.", v.goalNames(), extreme(goals[0]), v.rangeClause(), v.driverClause())
	case rows.Len() == 1:
		values := each(columns, func(c *seek.Column) string { return words.Name(c.Name) + " " + amount(c.Float(0), c.Unit) })
		return "The frontier is a single point: " + words.List(values, namedSettings) + "."
	case len(goals) == 2:
		move := func(c *seek.Column) string {
			return "from " + words.Number(c.Float(0)) + " to " + amount(c.Float(rows.To-1), c.Unit)
		}
		return fmt.Sprintf("Along the frontier, %s %s %s %s %s %s.",
			pick(goals[1].Maximize, "raising", "cutting"), words.Name(goals[1].Name), move(columns[1]),
			pick(goals[0].Maximize, "lowers", "raises"), words.Name(goals[0].Name), move(columns[0]))
	}
	var bests []string
	for k, row := range v.ends(rows) {
		bests = append(bests, "the "+extreme(goals[k])+" is "+amount(columns[k].Float(row), columns[k].Unit))
	}
	return fmt.Sprintf("Among the %s of the frontier, %s.", words.Count(rows.Len(), "point"), words.List(bests, namedSettings))
}

// answerOfFew gives each objective's best value in any scenario, and names that scenario.
func (v frontierView) answerOfFew() string {
	o, columns := v.outcomes(), v.goalColumns()
	var bests, places []string
	for k, goal := range head(v.goals(), namedSettings) {
		scenario := o.bestScenario(k, goal)
		bests = append(bests, "the "+extreme(goal)+" is "+amount(o.values(scenario)[k], columns[k].Unit))
		places = append(places, v.inScenario(scenario))
	}
	opening := "On the frontiers of " + words.Count(v.Scenarios, "scenario") + ", "
	if len(slices.Compact(slices.Clone(places))) == 1 {
		return opening + words.List(bests, namedSettings) + pick(len(bests) == 2, ", both", ", all") + places[0] + "."
	}
	for k := range bests {
		bests[k] += " (" + strings.TrimSpace(places[k]) + ")"
	}
	return opening + words.List(bests, namedSettings) + "."
}

func (v frontierView) summary() []*table {
	if v.Scenarios*int64(len(v.goals())) <= summaryRows || v.Scenarios == 1 {
		return []*table{v.endTable()}
	}
	if v.Scenarios <= summaryRows {
		t := v.scenarioTable(summaryRows, shownGoals+1)
		t.note("%s", v.extent())
		return []*table{t}
	}
	return []*table{{Title: "Frontiers", Note: v.extent()}}
}

// endTable lists the ends of every scenario's frontier.
func (v frontierView) endTable() *table {
	var scenarios, rows, sizes []int64
	var names []string
	for scenario := range v.allScenarios().Each() {
		frontier := v.rows("frontier", scenario)
		for k, row := range v.ends(frontier) {
			scenarios, rows, sizes = append(scenarios, scenario), append(rows, row), append(sizes, frontier.Len())
			names = append(names, extreme(v.goals()[k]))
		}
	}
	t := &table{Title: "The frontier's ends", Note: v.extent()}
	t.addScenarios(v.result, scenarios)
	if v.Scenarios > 1 {
		t.add(column{Name: "points", Numeric: true}, each(sizes, words.Int))
	}
	t.add(column{Name: "end"}, names)
	t.addMeasures(v.goalColumns(), rows)
	t.addSettings(head(v.table("frontier").WithRole(frame.RoleChoice), namedSettings), rows)
	t.add(column{Name: "solution", Numeric: true}, each(each(rows, v.table("frontier").Column("solution").Int), id))
	return t
}

// extent says how large the frontiers are, and whether they are proven to lack no point.
func (v frontierView) extent() string {
	text := "It has " + words.Count(v.table("frontier").Rows, "point")
	if v.Scenarios > 1 {
		text = fmt.Sprintf("The %s frontiers have %s in all", words.Int(v.Scenarios), words.Count(v.table("frontier").Rows, "point"))
	}
	verb := pick(v.Scenarios > 1, "are", "is")
	switch {
	case v.FrontiersComplete == nil:
		return text + "."
	case *v.FrontiersComplete && v.Analysis.Linear && v.Analysis.Exact:
		return text + ", and " + verb + " proven complete: these are all the corners."
	case *v.FrontiersComplete:
		return text + ", and " + verb + " proven complete."
	}
	text += ", and " + verb + " not " + pick(v.Scenarios > 1, "all ", "") + "proven complete"
	if at := slices.IndexFunc(v.Frontiers, func(f manifest.Frontier) bool { return f.Reason != "" }); at >= 0 {
		text += ": " + words.Clip(v.Frontiers[at].Reason, longestReason)
	}
	return text + "."
}

func (v frontierView) draw(p *page) {
	p.section(pick(v.Scenarios > 1, "The frontiers", "The frontier"))
	p.say("At a point of a frontier, no objective can improve unless another worsens. %s", v.extent())
	v.drawCharts(p, nil, nil)
	if v.Scenarios > overlaidScenarios {
		return
	}
	ends := v.endTable()
	ends.Note = ""
	p.table(ends)
	v.drawEndDecisions(p)
	p.folded(v.pointTable())
}

// drawTradeoff shows the frontier of an analysis that has a `tradeoff`, among the rows of a table of candidates.
func (v frontierView) drawTradeoff(p *page, things string, candidates *seek.Table) {
	if v.table("frontier").Rows == 0 {
		return
	}
	p.section("The trade-off")
	p.say("The frontier is the %s that no other beats in %s at once.", things, v.goalNames())
	v.drawCharts(p, candidates, v.beaten(candidates))
	if v.Scenarios <= overlaidScenarios {
		p.table(v.pointTable())
	}
}

// beaten returns the candidates of a small study of one scenario that are optimal but not on the frontier.
func (v frontierView) beaten(candidates *seek.Table) (rows []int64) {
	if v.Scenarios > 1 || candidates.Rows > pageMarks {
		return nil
	}
	place := func(t *seek.Table, row int64) string {
		return strings.Join(each(v.goals(), func(goal manifest.Goal) string { return words.Number(t.Column(goal.Name).Float(row)) }), " ")
	}
	taken, status := map[string]bool{}, candidates.Column("status")
	for row := range v.table("frontier").All().Each() {
		taken[place(v.table("frontier"), row)] = true
	}
	for row := range candidates.All().Each() {
		if at := place(candidates, row); !taken[at] && isOptimal(status, row) {
			taken[at], rows = true, append(rows, row)
		}
	}
	return rows
}

func (v frontierView) pointTable() *table {
	frontier := v.table("frontier")
	rows := frontier.All().Thin(pageRows)
	t := &table{Title: "Points of the frontier"}
	t.addScenarios(v.result, each(rows, frontier.Column("scenario").Int))
	t.add(column{Name: "solution", Numeric: true}, each(each(rows, frontier.Column("solution").Int), id))
	t.addSettings(head(frontier.WithRole(frame.RoleChoice), tipSettings), rows)
	t.addMeasures(v.goalColumns(), rows)
	if rate := frontier.Column("tradeoff_rate"); rate.Meaning != "" {
		t.addMeasures([]*seek.Column{rate}, rows)
		t.note("tradeoff_rate is %s.", rate.Meaning)
	}
	t.noteRest(len(rows), frontier.Rows, "points", "frontier")
	return t
}

// drawEndDecisions puts the solutions at the ends side by side.
func (v frontierView) drawEndDecisions(p *page) {
	t := &table{Title: "The decisions at the ends", Columns: []column{{Name: "variable"}}}
	var solutions []owner
	for scenario := range v.allScenarios().Each() {
		for k, row := range v.ends(v.rows("frontier", scenario)) {
			solutions = append(solutions, owner{scenario, v.table("frontier").Column("solution").Int(row)})
			t.Columns = append(t.Columns, column{Name: extreme(v.goals()[k]), Unit: v.inScenario(scenario), Numeric: true})
		}
	}
	if len(solutions) <= sideBySide {
		v.decisions(solutions).addRows(t, solutions, "Decisions", "variables", pageDetails)
		p.folded(t)
	}
}
