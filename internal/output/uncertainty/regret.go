package uncertainty

import (
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// tally is one leader choice's or one policy's record over the scenarios. Its counts fit design.MaxPoints.
type tally struct {
	best, feasible                    int32
	objective, regretSum, worstRegret float64
}

func (t *tally) add(objective, regret float64) {
	t.feasible++
	t.objective += objective
	t.regretSum += regret
	t.worstRegret = max(t.worstRegret, regret)
}

// figures are the last columns of the table `regret`.
func (t *tally) figures(scenarios float64) []float64 {
	feasible, worst := float64(t.feasible), t.worstRegret
	if t.feasible == 0 {
		worst = math.NaN()
	}
	return []float64{float64(t.best) / scenarios, feasible / scenarios, t.objective / feasible, t.regretSum / feasible, worst}
}

// outcome is a feasible choice's objective in one scenario.
type outcome struct {
	point     int64
	objective float64
}

// writeRegret compares the leader's choices across scenarios. A choice's regret in a scenario is
// how much worse its objective is than that of the scenario's best choice.
func (s *study) writeRegret(ctx context.Context) error {
	p := s.newPass(ctx)
	tallies, counted := p.tallyChoices()
	if err := p.close(); err != nil {
		return err
	}
	s.warnOfDoubt("regret", s.design.Len()-counted)
	p = s.newPass(ctx)
	p.fail(p.saveRegret(tallies, float64(counted)))
	return p.close()
}

// tallyChoices returns a tally for each point of a scenario, and the number of scenarios counted.
func (p *pass) tallyChoices() (tallies []tally, counted int64) {
	results, best := p.openPoints(), p.open("best")
	point, objective := results.column("point"), results.column("objective")
	bestPoint, bestObjective := best.column("point"), best.column("objective")
	direction := sign(p.study.findings.Analysis.Objective)
	choices := p.study.findings.Points / p.study.design.Len()
	tallies, outcomes := make([]tally, 0, choices), make([]outcome, 0, choices)
	for scenario := range p.scenarios() {
		known := true
		for outcomes = outcomes[:0]; results.next(scenario); {
			choice := point.Ints[results.row]
			for int64(len(tallies)) <= choice {
				tallies = append(tallies, tally{})
			}
			known = known && !results.unknown()
			if results.optimal() {
				outcomes = append(outcomes, outcome{choice, objective.Floats[results.row]})
			}
		}
		if !known {
			continue
		}
		counted++
		least := math.Inf(1)
		for best.next(scenario) {
			tallies[bestPoint.Ints[best.row]].best++
			least = min(least, direction*bestObjective.Floats[best.row])
		}
		for _, o := range outcomes {
			tallies[o.point].add(o.objective, max(0, direction*o.objective-least))
		}
	}
	return tallies, counted
}

func regretFields(choices []*frame.Column, unit string) []frame.Field {
	figures := []frame.Field{
		{Name: "best_share", Type: frame.Float, Meaning: "share of the scenarios in which the choice is best, ties included"},
		{Name: "feasible_share", Type: frame.Float, Meaning: "share of the scenarios in which the follower has an answer that the leader accepts"},
		{Name: "mean_objective", Type: frame.Float, Unit: unit, Meaning: "mean of the leader's objective, where the choice is feasible"},
		{Name: "mean_regret", Type: frame.Float, Unit: unit, Meaning: "mean shortfall from the scenario's best choice, where the choice is feasible"},
		{Name: "worst_regret", Type: frame.Float, Unit: unit, Meaning: "largest shortfall from the scenario's best choice, where the choice is feasible"},
	}
	fields := []frame.Field{{Name: "point", Type: frame.Int, Meaning: "the choice's number in every scenario of results"}}
	for _, choice := range choices {
		field := choice.Field
		if slices.ContainsFunc(figures, func(f frame.Field) bool { return f.Name == field.Name }) {
			field.Name = "choice[" + field.Name + "]"
		}
		fields = append(fields, field)
	}
	return append(fields, figures...)
}

// saveRegret takes the choices' values from the first scenario's results.
func (p *pass) saveRegret(tallies []tally, scenarios float64) error {
	results := p.open("results")
	source := &frame.Frame{Columns: append([]*frame.Column{results.column("point")}, results.withRole(frame.RoleChoice)...)}
	fields := regretFields(source.Columns[1:], results.column("objective").Unit)
	writer, err := frame.Create(p.study.path("regret"), fields)
	if err != nil {
		return err
	}
	defer writer.Abandon()
	row := frame.New(fields...)
	keys := &frame.Frame{Columns: row.Columns[:len(source.Columns)]}
	for results.next(0) {
		t := tallies[source.Columns[0].Ints[results.row]]
		row.Reset()
		keys.AppendRows(source, results.row, results.row+1)
		appendFloats(row.Columns[len(keys.Columns):], t.figures(scenarios)...)
		if err := writer.Append(row); err != nil {
			return err
		}
	}
	info, err := writer.Close()
	if err == nil {
		p.study.record("regret", info)
	}
	return err
}
