package uncertainty

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

// writePolicies describes a crossed design in the findings and, where a scenario has one optimum,
// compares the policies future by future.
func (s *study) writePolicies(ctx context.Context, crossed *design.Crossed) error {
	p := s.newPass(ctx)
	results := p.openPoints()
	objective := results.column("objective")
	var fields []frame.Field
	for _, field := range results.fields {
		if field.Role == frame.RoleVary {
			fields = append(fields, field)
		}
	}
	if p.err != nil {
		return p.close()
	}
	policies := frame.New(fields[len(fields)-len(s.scenarios.Policies()):]...)
	s.findings.Cross = &manifest.Cross{Futures: crossed.Futures.Len(), Policies: crossed.Policies.Len(), Columns: columnNames(policies.Columns)}
	if s.findings.Analysis.Outcome() != manifest.FirstPoint {
		return p.close()
	}
	tallies, counted := p.tallyPolicies(crossed, results, objective)
	if err := p.close(); err != nil {
		return err
	}
	if left := crossed.Futures.Len() - counted; left > 0 {
		s.warn("regret leaves out %d of %d futures, in which a policy failed, ran out of time or was unbounded", left, crossed.Futures.Len())
	}
	return s.save("regret", policyRegret(crossed.Policies, policies, tallies, float64(counted), objective.Unit))
}

// tallyPolicies returns a tally for each policy, and the number of futures counted.
func (p *pass) tallyPolicies(crossed *design.Crossed, results points, objective *frame.Column) (tallies []tally, counted int64) {
	direction := sign(p.study.findings.Analysis.Objective)
	tallies = make([]tally, crossed.Policies.Len())
	var outcomes []outcome
	known, least := true, math.Inf(1)
	for scenario := range p.scenarios() {
		_, policy := crossed.Split(scenario)
		switch {
		case !results.next(scenario) || results.unknown():
			known = false
		case results.optimal():
			outcomes = append(outcomes, outcome{policy, objective.Floats[results.row]})
			least = min(least, direction*objective.Floats[results.row])
		}
		if policy < crossed.Policies.Len()-1 {
			continue
		}
		if known {
			counted++
			for _, o := range outcomes {
				regret := direction*o.objective - least
				if regret <= max(tolerance.AbsoluteNoise, tolerance.PolicyTie*math.Abs(least)) {
					regret = 0
					tallies[o.point].best++
				}
				tallies[o.point].add(o.objective, regret)
			}
		}
		outcomes, known, least = outcomes[:0], true, math.Inf(1)
	}
	return tallies, counted
}

// policyRegret adds the policies' values and their figures to an empty frame of their columns.
func policyRegret(policies design.Design, table *frame.Frame, tallies []tally, futures float64, unit string) *frame.Frame {
	figures := frame.New(
		frame.Field{Name: "best_share", Type: frame.Float, Meaning: "share of the futures in which the policy is best, ties included"},
		frame.Field{Name: "feasible_share", Type: frame.Float, Meaning: "share of the futures in which the policy has an optimum"},
		frame.Field{Name: "mean_objective", Type: frame.Float, Unit: unit, Meaning: "mean of the objective, where the policy is feasible"},
		frame.Field{Name: "mean_regret", Type: frame.Float, Unit: unit, Meaning: "mean shortfall from the future's best policy, where the policy is feasible"},
		frame.Field{Name: "worst_regret", Type: frame.Float, Unit: unit, Meaning: "largest shortfall from the future's best policy, where the policy is feasible"},
	)
	values := make([]spreadsheet.Value, len(table.Columns))
	for policy, t := range tallies {
		policies.At(int64(policy), values)
		for i, column := range table.Columns {
			if column.Type == frame.Text {
				column.Texts = append(column.Texts, values[i].String())
			} else {
				column.Floats = append(column.Floats, values[i].Number)
			}
		}
		appendFloats(figures.Columns, t.figures(futures)...)
	}
	for _, column := range table.Columns {
		if figures.Column(column.Name) != nil {
			column.Name = "vary[" + column.Name + "]"
		}
	}
	return &frame.Frame{Columns: slices.Concat(table.Columns, figures.Columns)}
}

// maxIndexedPolicies bounds the policies that each get their own sensitivity indices.
const maxIndexedPolicies = 1000

// futures returns the study of a crossed design's futures, whose outputs are each policy's.
// Indices over all its scenarios would count every future many times, and take policies for chance.
func (s *study) futures(crossed *design.Crossed) *study {
	view, scenarios := *s, *s.scenarios
	scenarios.Vary = scenarios.Uncertain()
	view.scenarios, view.design, view.policyNames = &scenarios, crossed.Futures, make([]string, crossed.Policies.Len())
	values := make([]spreadsheet.Value, len(s.scenarios.Policies()))
	for policy := range view.policyNames {
		crossed.Policies.At(int64(policy), values)
		parts := make([]string, len(values))
		for i, parameter := range s.scenarios.Policies() {
			parts[i] = parameter.Name.Value + " = " + values[i].String()
		}
		view.policyNames[policy] = strings.Join(parts, ", ")
	}
	return &view
}

// underEach gives a future the outputs of each policy, named as in "cost with tax = 5".
// A future fails only if every policy does.
func (o outputs) underEach(policies []string) outputs {
	crossed := outputs{rule: o.rule + `; under each policy apart, as in "objective with ` + policies[0] + `"`}
	for _, name := range o.names {
		for _, policy := range policies {
			crossed.names = append(crossed.names, name+" with "+policy)
		}
	}
	own := make([]float64, len(o.names))
	crossed.read = func(future int64, values []float64) (found bool) {
		for policy := range policies {
			solved := o.read(future*int64(len(policies))+int64(policy), own)
			found = found || solved
			for i, value := range own {
				if !solved {
					value = math.NaN()
				}
				values[i*len(policies)+policy] = value
			}
		}
		return found
	}
	return crossed
}
