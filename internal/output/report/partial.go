package report

import (
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// An unfinished study's tables lack some scenarios, anywhere among the others, and some points of a scenario.

// presentScenarios counts those that have a row.
func (r *result) presentScenarios() int64 {
	if r.Partial == nil {
		return r.Scenarios
	}
	return r.Partial.Scenarios
}

// pickScenarios chooses among those that have a row, by their places in the list of them. The places rise.
func (r *result) pickScenarios(choose func(all seek.Span) []int64) (scenarios []int64) {
	places := choose(seek.Span{To: r.presentScenarios()})
	if r.Partial == nil {
		return places
	}
	numbers := r.table("results").Column("scenario")
	for row, place := int64(0), int64(0); row < r.table("results").Rows && len(scenarios) < len(places); place++ {
		if place == places[len(scenarios)] {
			scenarios = append(scenarios, numbers.Int(row))
		}
		row = max(row+1, r.rows("results", numbers.Int(row)).To)
	}
	return scenarios
}

// firstScenarios lists at most so many.
func (r *result) firstScenarios(most int) []int64 {
	return r.pickScenarios(func(all seek.Span) []int64 { return slices.Collect(all.Head(most).Each()) })
}

// scenarioCount is "30 scenarios", or "12 of 30 scenarios" where the others are unsolved.
func (r *result) scenarioCount() string {
	if r.Cross != nil && r.Partial == nil {
		return words.Count(r.Scenarios, "scenario") + " of " + r.policyCount()
	}
	if r.presentScenarios() == r.Scenarios {
		return words.Count(r.Scenarios, "scenario")
	}
	return words.Int(r.presentScenarios()) + " of " + words.Count(r.Scenarios, "scenario")
}

// stamp goes before whatever might be quoted from an unfinished study.
func (r *result) stamp() string { return pick(r.Partial == nil, "", "Partial result. ") }

// partialCautions say how much is missing.
func (r *result) partialCautions() []string {
	if r.Partial == nil {
		return nil
	}
	solved := words.Count(r.Points, "point")
	if r.Partial.PlannedPoints > 0 {
		solved = words.Int(r.Points) + " of " + words.Count(r.Partial.PlannedPoints, "point")
	}
	if r.Scenarios > 1 && r.Scenarios != r.Partial.PlannedPoints {
		solved += ", in " + r.scenarioCount()
	}
	return []string{fmt.Sprintf("The study has not finished. This rests on %s. The others may be the harder ones, so it is not a fair sample.", solved)}
}
