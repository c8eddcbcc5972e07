package report

import (
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// edgeBudget bounds the rows of `best` that are read to find the edges.
const edgeBudget = 1 << 20

// listedChoices are the choices of a number that were tried only at listed levels.
func (v bilevelView) listedChoices() []*seek.Column {
	return slices.DeleteFunc(v.table("best").WithRole(frame.RoleChoice), func(c *seek.Column) bool {
		return c.Type != frame.Float || v.study.Analysis.Leader.Choose[c.Name].Between != nil
	})
}

// allListed reports whether every choice was given as a list or a range of levels.
func (v bilevelView) allListed() bool {
	for _, choice := range v.study.Analysis.Leader.Choose {
		if choice.Between != nil {
			return false
		}
	}
	return true
}

// cautions name each choice whose best value is its lowest or highest level. A tie with another level is no edge.
func (v bilevelView) cautions() []string {
	var edges []string
	scenarios := v.outcomes().scenarios
	if len(scenarios) == 0 || v.Partial != nil { // unsolved levels are not in the table
		return nil
	}
	for _, choice := range v.listedChoices() {
		low, high := limits(v.table("results").Column(choice.Name), v.rows("results", scenarios[0]))
		if low == high {
			continue
		}
		atLow, atHigh, examined := 0, 0, 0
		for read := int64(0); examined < len(scenarios) && read < edgeBudget; examined++ {
			best := v.rows("best", scenarios[examined])
			read += best.Len()
			if least, greatest := limits(choice, best); greatest == low {
				atLow++
			} else if least == high {
				atHigh++
			}
		}
		edges = append(edges, v.edgePhrase(choice.Name, low, "lowest", atLow, examined)...)
		edges = append(edges, v.edgePhrase(choice.Name, high, "highest", atHigh, examined)...)
	}
	if edges == nil {
		return nil
	}
	return []string{"The best choice lies on the edge of the grid: " + words.List(edges, namedSettings) +
		". If values beyond are possible, one of them may be better."}
}

func (v bilevelView) edgePhrase(choice string, level float64, edge string, scenarios, examined int) []string {
	if scenarios == 0 {
		return nil
	}
	phrase := fmt.Sprintf("%s is the %s %s listed", words.Setting(level), edge, words.Name(choice))
	if v.Scenarios > 1 {
		phrase += fmt.Sprintf(" (in %s of %s)", words.Int(scenarios), words.Count(examined, pick(v.outcomes().isSample, "sampled scenario", "scenario")))
	}
	return []string{phrase}
}

// limits are the least and the greatest value in some rows.
func limits(c *seek.Column, rows seek.Span) (low, high float64) {
	low, high = c.Float(rows.From), c.Float(rows.From)
	for row := range rows.Each() {
		value := c.Float(row)
		low, high = min(low, value), max(high, value)
	}
	return low, high
}
