package uncertainty

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

// roads sends the demand by a fast road, or by a slow one that takes at most 2.
const roads = `Minimize
 travel: 1 fast + 5 slow
Subject To
 demand: fast + slow = 1
Bounds
 fast <= 2
 slow <= 2
End
`

// run runs the command on a study of roads, and returns the manifest and a reader of its tables.
func run(t *testing.T, scenarios, analysis string) (*manifest.Manifest, func(table string) *frame.Frame) {
	t.Helper()
	dir := t.TempDir()
	study := fmt.Sprintf("model: {kind: file, path: model.lp}\nmeasures: {co2: 3 fast + slow}\nscenarios: %s\nanalysis: %s\n", scenarios, analysis)
	for name, text := range map[string]string{"study.yaml": study, "model.lp": roads, "futures.csv": "cost[slow]\n3\n5\n7\n"} {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	command := exec.CommandContext(t.Context(), testenv.Binary(t), "run", "study.yaml", "--out", "out", "--workers", "2")
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	m, err := manifest.Read(filepath.Join(dir, "out"))
	check(t, err)
	return m, func(table string) *frame.Frame {
		f, err := frame.ReadFile(filepath.Join(dir, "out", table+".arrow"))
		check(t, err)
		return f
	}
}

const (
	solveRoads    = "{kind: solve}"
	frontierRoads = "{kind: frontier, objectives: [{minimize: travel}, {minimize: co2}], points: exact}"
	tollRoads     = `{kind: bilevel, leader: {maximize: toll * fast, choose: {toll: {values: [1, 3, 5]}}},
		follower: {minimize: travel + toll * fast}}`
	futures = "{design: table, path: futures.csv}"
)

func TestRunGivesTheSobolIndicesOfAProduct(t *testing.T) {
	// The objective is the product of the first two parameters, and co2 is three times the second.
	_, read := run(t, `{design: sobol, samples: 512, vary: {
		"cost[fast]": {uniform: [0, 1]}, "rhs[demand]": {uniform: [0, 1]}, "cost[slow]": {uniform: [5, 9]}}}`, solveRoads)
	f := read("sensitivity")
	assertIndices(t, f, "objective", "S1", 0.01, 3.0/7, 3.0/7, 0)
	assertIndices(t, f, "objective", "ST", 0.01, 4.0/7, 4.0/7, 0)
	assertIndices(t, f, "co2", "ST", 0.01, 0, 1, 0)
}

func TestRunGivesMorrisEffectsAtAFrontiersEnds(t *testing.T) {
	_, read := run(t, `{design: morris, samples: 8, vary: {"cost[fast]": {uniform: [1, 2]}, "cost[slow]": {uniform: [5, 9]}}}`, frontierRoads)
	f := read("sensitivity")
	assertIndices(t, f, "objective", "mu_star", 1e-6, 1, 0)
	assertIndices(t, f, "travel at min co2", "mu_star", 1e-6, 0, 4)
}

func TestRunCountsInfeasibleScenarios(t *testing.T) {
	// A demand above 4 is infeasible, and a fifth of the strata lie there.
	m, read := run(t, `{design: lhs, samples: 100, vary: {"rhs[demand]": {uniform: [0, 5]}}}`, solveRoads)
	assertIndices(t, read("sensitivity"), "objective", "spearman", 1e-12, 1)
	if got := m.Sensitivity; got.FailedScenarios != 20 || got.Used != 80 {
		t.Errorf("got %+v", got)
	}
	assertWarnings(t, &m.Findings, "leave out 20 of 100 scenarios")
}

func TestRunGivesBands(t *testing.T) {
	// The median future's frontier is the line from (travel 5, co2 1) to (travel 1, co2 3).
	_, read := run(t, futures, frontierRoads)
	f := read("frontier_bands")
	var levels, medians []float64
	for i := range evenLevels {
		levels, medians = append(levels, 1+float64(i)/50), append(medians, 5-float64(i)/25)
	}
	assertNumbers(t, "levels", f.Column("limit[co2]").Floats, 1e-6, levels...)
	assertNumbers(t, "medians", f.Column("q50").Floats, 1e-6, medians...)
}

func TestRunGivesRegret(t *testing.T) {
	// Drivers pay a toll of up to 2, 4 and 6 in the three futures, so the best revenues are 1, 3 and 5.
	_, read := run(t, futures, tollRoads)
	f := read("regret")
	assertColumn(t, f, "toll", 1, 3, 5)
	assertColumn(t, f, "best_share", 1.0/3, 1.0/3, 1.0/3)
	assertNumbers(t, "mean regret", f.Column("mean_regret").Floats, 1e-6, 2, 1, 4.0/3)
	assertNumbers(t, "worst regret", f.Column("worst_regret").Floats, 1e-6, 4, 2, 3)
}

func TestEveryDesignRunsWithEveryAnalysis(t *testing.T) {
	designs := map[string]string{"table": futures, "grid": `{vary: {"cost[slow]": {values: [3, 5]}}}`}
	for design := range methods {
		designs[design] = fmt.Sprintf(`{design: %s, samples: 8, vary: {"rhs[demand]": {uniform: [1, 2]}}}`, design)
	}
	for design, scenarios := range designs {
		for _, c := range []struct{ kind, analysis, table string }{
			{"solve", solveRoads, ""},
			{"weights", "{kind: weights, draws: 20, terms: [travel, co2]}", ""},
			{"frontier", frontierRoads, "frontier_bands"},
			{"bilevel", tollRoads, "regret"},
		} {
			t.Run(design+" "+c.kind, func(t *testing.T) {
				m, read := run(t, scenarios, c.analysis)
				_, sampled := methods[design]
				for table, want := range map[string]bool{"sensitivity": sampled, "frontier_bands": false, "regret": false} {
					if got := m.Tables[table].Rows > 0; got != (want || table == c.table) {
						t.Errorf("%s has %d rows", table, m.Tables[table].Rows)
					}
				}
				if sampled && slices.ContainsFunc(read("sensitivity").Column("value").Floats, isMissing) {
					t.Errorf("an index is null: %+v", m.Sensitivity)
				}
			})
		}
	}
}
