package report

import (
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// endList is the ends of every scenario's frontier.
type endList struct {
	scenarios, rows []int64
	names           []string
	// current says that they can be set beside the current state.
	current bool
}

func (v frontierView) allEnds() (e endList) {
	for _, scenario := range v.firstScenarios(overlaidScenarios) {
		for k, row := range v.ends(v.rows("frontier", scenario)) {
			e.scenarios, e.rows, e.names = append(e.scenarios, scenario), append(e.rows, row), append(e.names, extreme(v.goals()[k]))
		}
	}
	e.current = v.hasCurrent(v.table("frontier"), e.rows...)
	return e
}

// endTable has a row for each end. On the page a scenario is a heading and not a column,
// and the objectives come first, so that a phone shows them.
func (v frontierView) endTable(forPage bool) *table {
	e, frontier, t := v.allEnds(), v.table("frontier"), &table{Title: "The frontier's ends"}
	if !forPage {
		t.Note = v.extent()
		t.addScenarios(v.result, e.scenarios)
	}
	t.add(column{Name: "end"}, e.names)
	t.addMeasures(v.goalColumns(), e.rows)
	for _, c := range v.goalColumns() {
		if forPage && e.current && v.hasChange(c) {
			t.add(column{c.Name, "from the current state", true}, each(e.rows, func(row int64) string { return change(c.Float(row), v.current(c.Name)) }))
		}
	}
	t.addSettings(head(frontier.WithRole(frame.RoleChoice), namedSettings), e.rows)
	t.add(column{Name: "solution", Numeric: true}, each(each(e.rows, frontier.Column("solution").Int), id))
	for i, scenario := range e.scenarios {
		if forPage && v.Scenarios > 1 && (i == 0 || scenario != e.scenarios[i-1]) {
			t.Rows[i].Group = v.scenarioName(scenario)
		}
	}
	if !forPage && e.current && slices.ContainsFunc(v.goalColumns(), v.hasChange) {
		t.note("The current state has %s.", words.List(each(v.goalColumns(), func(c *seek.Column) string {
			return words.Name(c.Name) + " " + amount(v.current(c.Name), c.Unit)
		}), shownGoals))
	}
	return t
}

// sideBySide starts a table that has a column for each end.
func (v frontierView) sideBySide(title, things string, e endList) *table {
	t := &table{Title: title, Columns: []column{{Name: things}}}
	for i, name := range e.names {
		t.Columns = append(t.Columns, column{Name: name, Unit: strings.TrimSpace(v.inScenario(e.scenarios[i])), Numeric: true})
	}
	return t
}

// drawEnds sets the optimum of each objective beside the others and the current state: their measures, then their decisions.
func (v frontierView) drawEnds(p *page) {
	e, frontier := v.allEnds(), v.table("frontier")
	if len(e.rows) > overlaidScenarios*2 {
		return
	}
	t := v.sideBySide("The optimum of each objective", "measure", e)
	v.addMeasureRows(t, frontier, v.measures(), e.rows, "frontier")
	switch {
	case e.current:
		p.table(t)
	case len(t.Rows) > len(v.goals()):
		p.folded(t)
	}
	t, solutions := v.sideBySide("The decisions at the ends", "variable", e), each(e.rows, func(row int64) owner { return ownerAt(frontier, row) })
	v.decisions(solutions).addRows(t, solutions, "Decisions", "variables", pageDetails)
	p.folded(t)
}
