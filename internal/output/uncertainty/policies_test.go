package uncertainty

import (
	"math"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

func TestRegretOfPolicies(t *testing.T) {
	for _, maximize := range []bool{true, false} {
		s := newStudy(t, "{vary: {x: {values: [1, 2, 3, 4, 5]}}, cross: {plan: {values: [10, 20, 30]}}}",
			manifest.Analysis{ScenarioOutcome: manifest.FirstPoint, Objective: manifest.Goal{Maximize: maximize}})
		k := sign(s.findings.Analysis.Objective)
		var rows []row
		for scenario, cost := range []float64{5, 8, null, 7, 4, null, 6, 6 + 1e-13, null, math.Inf(1), 1, 1, null, null, null} {
			status := "optimal"
			if math.IsNaN(cost) {
				status = "infeasible"
			} else if math.IsInf(cost, 0) {
				status = "error"
			}
			rows = append(rows, row{scenario, 0, 0, status, k * cost})
		}
		s.give(t, "results", "scenario vary:x vary:plan status objective", rows...)
		f := s.summarised(t, "regret")
		if got := columnNames(f.Columns); !slices.Equal(got, []string{"plan", "best_share", "feasible_share", "mean_objective", "mean_regret", "worst_regret"}) {
			t.Errorf("got the columns %v", got)
		}
		assertColumn(t, f, "plan", 10, 20, 30)
		assertColumn(t, f, "best_share", 0.5, 0.5, 0)
		assertColumn(t, f, "feasible_share", 0.75, 0.75, 0)
		assertColumn(t, f, "mean_objective", 6*k, 6*k, null)
		assertColumn(t, f, "mean_regret", 1, 1, null)
		assertColumn(t, f, "worst_regret", 3, 3, null)
		assertWarnings(t, s.findings, "regret leaves out 1 of 5 futures")
	}
}

func TestEachPolicyHasTheIndicesOfItsOwnStudy(t *testing.T) {
	for kind, index := range map[string]string{"lhs": "spearman", "sobol": "ST", "morris": "mu_star"} {
		futures := "{design: " + kind + ", samples: 64, vary: {a: {uniform: [0, 1]}, b: {uniform: [0, 1]}}"
		s := newStudy(t, futures+", cross: {w: {values: [0.2, 3, 9]}}}", manifest.Analysis{ScenarioOutcome: manifest.FirstPoint})
		var rows []row
		s.eachScenario(func(scenario int, x []float64) {
			status := "optimal"
			if x[2] == 9 {
				status = "infeasible"
			}
			rows = append(rows, row{scenario, x[2], status, x[0] + x[2]*x[1]})
		})
		s.give(t, "results", "scenario vary:w status objective", rows...)
		crossed := s.summarised(t, "sensitivity")
		alone := solved(t, futures+"}", func(x []float64) float64 { return x[0] + 3*x[1] }).summarised(t, "sensitivity")
		if got, want := indicesOf(crossed, "objective with w = 3", index), indicesOf(alone, "objective", index); len(got) != 2 || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", kind, got, want)
		}
		assertIndices(t, crossed, "objective with w = 9", index, 0, null, null)
	}
}

func TestCorrelatedParametersAreFlagged(t *testing.T) {
	s := solved(t, "{design: lhs, samples: 2000, vary: {a: {uniform: [0, 1]}, b: {uniform: [0, 1]}}, correlate: [{between: [a, b], rank: 0.7}]}",
		func(x []float64) float64 { return x[0] })
	assertIndices(t, s.summarised(t, "sensitivity"), "objective", "spearman", 0.02, 1, 0.7)
	assertWarnings(t, s.findings, "of a correlated parameter (a, b) includes")
}
