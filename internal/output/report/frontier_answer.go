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
		return v.answerOfOne(v.table("frontier").All(), "")
	case v.Scenarios <= overlaidScenarios && len(v.outcomes().scenarios) > 0:
		scenario := v.outcomes().bestScenario(0, goal)
		return fmt.Sprintf("%s No other of the %s reaches a %s %s.", v.answerOfOne(v.rows("frontier", scenario), v.inScenario(scenario)),
			words.Count(v.presentScenarios(), "scenario"), pick(goal.Maximize, "higher", "lower"), words.Name(goal.Name))
	default:
		return fmt.Sprintf("On the frontier of %s, the %s %s%s.", v.goalNames(), extreme(goal), v.rangeClause(), v.driverClause())
	}
}

// answerOfOne describes the frontier in some rows. Where says whose it is, if there are several.
func (v frontierView) answerOfOne(rows seek.Span, where string) string {
	goals, columns, ends := v.goals(), v.goalColumns(), v.ends(rows)
	list := func(columns []*seek.Column, row int64) string {
		return words.List(each(columns, func(c *seek.Column) string { return words.Name(c.Name) + " " + amount(c.Float(row), c.Unit) }), namedSettings)
	}
	move := func(c *seek.Column) string {
		return "from " + words.Number(c.Float(ends[0])) + " to " + amount(c.Float(ends[1]), c.Unit)
	}
	switch {
	case rows.Len() == 1:
		return fmt.Sprintf("The frontier%s is a single point: %s.\n%s", where, list(columns, rows.From), v.changes(rows.From))
	case len(goals) == 2:
		return fmt.Sprintf("Along the frontier%s, %s %s %s %s %s %s.\n%s", where,
			pick(goals[1].Maximize, "raising", "cutting"), words.Name(goals[1].Name), move(columns[1]),
			pick(goals[0].Maximize, "lowers", "raises"), words.Name(goals[0].Name), move(columns[0]), v.changes(ends...))
	}
	return fmt.Sprintf("Of the %s on the frontier%s, the one with the %s, %s, has %s.\n%s", words.Count(rows.Len(), pick(v.isSurface(), "corner", "point")), where,
		extreme(goals[0]), amount(columns[0].Float(ends[0]), columns[0].Unit), list(columns[1:], ends[0]), v.changes(ends[0]))
}

// changes compares one point, or a frontier's two ends, with the current state.
func (v frontierView) changes(rows ...int64) string {
	columns := slices.DeleteFunc(v.goalColumns(), func(c *seek.Column) bool { return !v.hasChange(c) })
	if len(columns) == 0 || !v.hasCurrent(v.table("frontier"), rows...) {
		return ""
	}
	at := each(rows, func(row int64) string {
		return words.List(each(columns, func(c *seek.Column) string {
			return change(c.Float(row), v.current(c.Name)) + " in " + words.Name(c.Name)
		}), namedSettings)
	})
	if len(rows) == 1 {
		return "The change from the current state is " + at[0] + "."
	}
	return "The change from the current state is " + at[0] + " at one end, and " + at[1] + " at the other."
}

func (v frontierView) hasChange(c *seek.Column) bool {
	return known(v.current(c.Name)) && v.current(c.Name) != 0
}
