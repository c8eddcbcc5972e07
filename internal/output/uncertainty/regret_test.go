package uncertainty

import (
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

func TestRegret(t *testing.T) {
	for _, maximize := range []bool{true, false} {
		s := newStudy(t, counting(5), manifest.Analysis{ScenarioOutcome: manifest.BestPoint, Objective: manifest.Goal{Maximize: maximize}})
		k := -sign(s.findings.Analysis.Objective)
		s.give(t, "results", "scenario point choice:mean_regret status objective",
			row{0, 0, 10, "optimal", 5 * k}, row{0, 1, 20, "optimal", 8 * k}, row{0, 2, 30, "unbounded", null},
			row{1, 0, 10, "optimal", 4 * k}, row{1, 1, 20, "rejected", 9 * k}, row{1, 2, 30, "infeasible", null},
			row{2, 0, 10, "optimal", 6 * k}, row{2, 1, 20, "optimal", 6 * k}, row{2, 2, 30, "infeasible", null},
			row{3, 0, 10, "error", null}, row{3, 1, 20, "optimal", 1 * k}, row{3, 2, 30, "optimal", 99 * k},
			row{4, 0, 10, "infeasible", null}, row{4, 1, 20, "infeasible", null}, row{4, 2, 30, "infeasible", null})
		s.give(t, "best", "scenario point objective", row{0, 1, 8 * k}, row{1, 0, 4 * k}, row{2, 0, 6 * k}, row{2, 1, 6 * k}, row{3, 2, 99 * k})
		f := s.summarised(t, "regret")
		assertColumn(t, f, "choice[mean_regret]", 10, 20, 30)
		assertColumn(t, f, "best_share", 0.5, 0.5, 0)
		assertColumn(t, f, "feasible_share", 0.75, 0.5, 0)
		assertColumn(t, f, "mean_objective", 5*k, 7*k, null)
		assertColumn(t, f, "mean_regret", 1, 0, null)
		assertColumn(t, f, "worst_regret", 3, 0, null)
		assertWarnings(t, s.findings, "regret leaves out 1 of 5 scenarios")
	}
}
