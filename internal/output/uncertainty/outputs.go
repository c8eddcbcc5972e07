package uncertainty

import (
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// outputs reduces each scenario's points to one value of the objective and of each measure.
type outputs struct {
	names []string
	rule  string
	// read fills values, or reports that the scenario failed. Call it with scenarios in order.
	// A single value that is missing, such as a ratio of zeros, is NaN.
	read func(scenario int64, values []float64) bool
}

func (p *pass) openOutputs() outputs {
	switch analysis := p.study.findings.Analysis; analysis.Outcome() {
	case manifest.FrontierEnds:
		return p.frontierEnds(analysis.Frontier)
	case manifest.MeanByShare:
		return p.weightedMeans()
	case manifest.BestPoint:
		return p.bestChoice()
	}
	return p.onlyPoint()
}

func objectiveAndMeasures(c *cursor) []*frame.Column {
	return append([]*frame.Column{c.column("objective")}, c.withRole(frame.RoleMeasure)...)
}

func (p *pass) onlyPoint() outputs {
	results := p.openPoints()
	columns := objectiveAndMeasures(results.cursor)
	return outputs{columnNames(columns), "the scenario's optimum", func(scenario int64, values []float64) bool {
		if !results.next(scenario) || !results.optimal() {
			return false
		}
		results.read(columns, values)
		return true
	}}
}

func (p *pass) bestChoice() outputs {
	results, best := p.openPoints(), p.open("best")
	columns := objectiveAndMeasures(best)
	return outputs{columnNames(columns), "the scenario's best leader choice; the first, where several tie", func(scenario int64, values []float64) bool {
		if !results.allKnown(scenario) || !best.next(scenario) {
			return false
		}
		best.read(columns, values)
		return true
	}}
}

func (p *pass) weightedMeans() outputs {
	results, solutions := p.openPoints(), p.open("solutions")
	objective, share, measures := results.column("objective"), solutions.column("share"), solutions.withRole(frame.RoleMeasure)
	o := outputs{names: columnNames(measures), rule: "each measure's mean over the scenario's solutions, weighted by share"}
	// The points of an exact analysis have weights chosen for their solutions, so their objectives mean nothing together.
	drawn := !p.study.findings.Analysis.Exact
	if drawn {
		o.names, o.rule = append([]string{objective.Name}, o.names...), o.rule+"; the objective's mean over the draws"
	}
	o.read = func(scenario int64, values []float64) bool {
		var sum, count float64
		for ; results.next(scenario); count++ {
			if !results.optimal() {
				return false
			}
			sum += objective.Floats[results.row]
		}
		if drawn {
			values[0], values = sum/count, values[1:]
		}
		return meansByShare(solutions, scenario, share, measures, values)
	}
	return o
}

func meansByShare(solutions *cursor, scenario int64, share *frame.Column, measures []*frame.Column, means []float64) bool {
	clear(means)
	total := 0.0
	for solutions.next(scenario) {
		if weight := share.Floats[solutions.row]; weight > 0 {
			total += weight
			for i, measure := range measures {
				means[i] += weight * measure.Floats[solutions.row]
			}
		}
	}
	for i := range means {
		means[i] /= total
	}
	return total > 0
}

// frontierEnds gives every measure at each end of the frontier, under names such as "cost at min co2".
func (p *pass) frontierEnds(goals []manifest.Goal) outputs {
	results, frontier := p.openPoints(), p.open("frontier")
	optimised, columns := results.column("objective"), goalColumns(frontier, goals)
	for _, measure := range frontier.withRole(frame.RoleMeasure) {
		if !slices.Contains(columns, measure) {
			columns = append(columns, measure)
		}
	}
	const rule = `each measure at each end of the scenario's frontier, as in "cost at min co2"; the objective is the first objective's best value`
	row, objective := make([]float64, len(columns)), p.study.findings.Analysis.Objective
	return outputs{endNames(goals, columns), rule, func(scenario int64, values []float64) bool {
		best, known := results.best(scenario, optimised, sign(objective))
		found := false
		for ; known && frontier.next(scenario); found = true {
			frontier.read(columns, row)
			for g, goal := range goals {
				// Rows come best first, so of those that tie in this objective the first is kept.
				if end := values[1+g*len(row):]; !found || sign(goal)*row[g] < sign(goal)*end[g] {
					copy(end, row)
				}
			}
		}
		values[0] = values[1]
		if objective.Name != "" && objective != goals[0] {
			values[0] = best // the frontier is filtered on other measures
		}
		return found
	}}
}

func goalColumns(frontier *cursor, goals []manifest.Goal) []*frame.Column {
	columns := make([]*frame.Column, len(goals))
	for i, goal := range goals {
		columns[i] = frontier.column(goal.Name)
	}
	return columns
}

func endNames(goals []manifest.Goal, columns []*frame.Column) []string {
	names := []string{"objective"}
	for _, goal := range goals {
		sense := "min"
		if goal.Maximize {
			sense = "max"
		}
		for _, column := range columns {
			names = append(names, fmt.Sprintf("%s at %s %s", column.Name, sense, goal.Name))
		}
	}
	return names
}

// best is allKnown that also gives the best optimal objective.
func (p points) best(scenario int64, objective *frame.Column, sign float64) (best float64, known bool) {
	least := math.Inf(1)
	known = true
	for p.next(scenario) {
		known = known && !p.unknown()
		if p.optimal() {
			least = min(least, sign*objective.Floats[p.row])
		}
	}
	return sign * least, known
}
