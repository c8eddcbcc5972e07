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

func (v frontierView) summary() []*table {
	if v.Scenarios*int64(max(2, len(v.goals()))) <= summaryRows || v.Scenarios == 1 {
		return []*table{v.endTable(false)}
	}
	if v.Scenarios <= summaryRows {
		t := v.scenarioTable(summaryRows, shownGoals+1)
		t.note("%s", v.extent())
		return []*table{t}
	}
	return []*table{{Title: "Frontiers", Note: v.extent()}}
}

// extent says how large the frontiers are, and whether they are proven to lack no point.
func (v frontierView) extent() string {
	text := "It has " + words.Count(v.table("frontier").Rows, "point")
	if v.Scenarios > 1 {
		text = fmt.Sprintf("The %s frontiers have %s in all", words.Int(v.presentScenarios()), words.Count(v.table("frontier").Rows, "point"))
	}
	if v.hasSegments() {
		text += " that end its segments or stand alone"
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
	p.add(block{Table: v.endTable(true), Tight: true})
	v.drawEnds(p)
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
	t.addMeasures(v.goalColumns(), rows)
	t.addSettings(head(frontier.WithRole(frame.RoleChoice), tipSettings), rows)
	t.addScenarios(v.result, each(rows, frontier.Column("scenario").Int))
	t.add(column{Name: "solution", Numeric: true}, each(each(rows, frontier.Column("solution").Int), id))
	if rate := frontier.Column("tradeoff_rate"); rate.Meaning != "" {
		t.addMeasures([]*seek.Column{rate}, rows)
		t.note("tradeoff_rate is %s.", rate.Meaning)
	}
	v.addSegmentColumns(t, rows)
	t.noteRest(len(rows), frontier.Rows, "points", "frontier")
	return t
}
