package report

import (
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// answer gives values together only if one solution has them all. The best of every objective is no solution.
func (v frontierView) answer() string {
	switch goal := v.goals()[0]; {
	case v.table("frontier").Rows == 0:
		return "No point has a value for every objective, so the frontier is empty."
	case v.Scenarios == 1:
		return v.answerOfOne(v.table("frontier").All(), "the")
	case v.Scenarios <= overlaidScenarios && len(v.outcomes().scenarios) > 0:
		scenario := v.outcomes().bestScenario(0, goal)
		return fmt.Sprintf("Of %s, the %s is reached%s. %s", words.Count(v.Scenarios, "scenario"), extreme(goal), v.inScenario(scenario),
			v.answerOfOne(v.rows("frontier", scenario), "that"))
	default:
		return fmt.Sprintf("On the frontier of %s, the %s %s%s.", v.goalNames(), extreme(goal), v.rangeClause(), v.driverClause())
	}
}

func (v frontierView) answerOfOne(rows seek.Span, article string) string {
	goals, columns, ends := v.goals(), v.goalColumns(), v.ends(rows)
	// value is an objective at a row, with the change from the current state if there is one.
	value := func(c *seek.Column, row int64, unit string) string {
		text, since := amount(c.Float(row), unit), change(c.Float(row), v.current(c.Name))
		if since == words.Missing || !v.hasCurrent(v.table("frontier"), ends...) {
			return text
		}
		return text + " (" + since + ")"
	}
	list := func(columns []*seek.Column, row int64) string {
		return words.List(each(columns, func(c *seek.Column) string { return words.Name(c.Name) + " " + value(c, row, c.Unit) }), namedSettings)
	}
	move := func(c *seek.Column) string {
		return "from " + value(c, ends[0], "") + " to " + value(c, ends[1], c.Unit)
	}
	var answer string
	switch {
	case rows.Len() == 1:
		answer = pick(article == "the", "The", "That") + " frontier is a single point: " + list(columns, rows.From) + "."
	case len(goals) == 2:
		answer = fmt.Sprintf("Along %s frontier, %s %s %s %s %s %s.", article,
			pick(goals[1].Maximize, "raising", "cutting"), words.Name(goals[1].Name), move(columns[1]),
			pick(goals[0].Maximize, "lowers", "raises"), words.Name(goals[0].Name), move(columns[0]))
	default:
		answer = fmt.Sprintf("Of the %s on %s frontier, the one with the %s, %s, has %s.", words.Count(rows.Len(), "point"), article,
			extreme(goals[0]), value(columns[0], ends[0], columns[0].Unit), list(columns[1:], ends[0]))
	}
	if v.hasCurrent(v.table("frontier"), ends...) && slices.ContainsFunc(columns, v.hasChange) {
		answer += " Percentages are changes from the current state."
	}
	return answer
}

func (v frontierView) hasChange(c *seek.Column) bool {
	return known(v.current(c.Name)) && v.current(c.Name) != 0
}
