package kinds_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep"
	"github.com/ecosweep/ecosweep/internal/analysis/kinds"
	"github.com/ecosweep/ecosweep/internal/analysis/kinds/testdata/stretch"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

// This is the one line that a new analysis needs outside its package.
func init() { kinds.All = append(kinds.All, stretch.Kind) }

func write(t *testing.T, study string) string {
	return sweeptest.Write(t, map[string]string{
		"model.lp":   "Minimize\n cost: 3 x + 5 y\nSubject To\n need: x + y >= 1\nBounds\n x <= 2\nEnd",
		"study.yaml": "model: {kind: file, path: model.lp}\n" + study,
	})
}

const stretched = "analysis: {kind: stretch, variable: x, steps: 4}\n"

func TestANewAnalysisIsOnePackageAndOneLine(t *testing.T) {
	for name, scenarios := range map[string]string{
		"steps as tasks":     "scenarios: {vary: {step: {target: 'rhs[need]', values: [1, 1]}}}",
		"scenarios as tasks": "scenarios: {design: random, samples: 2, vary: {step: {target: 'rhs[need]', values: [1]}}}",
	} {
		t.Run(name, func(t *testing.T) {
			out := sweeptest.Run(t, write(t, stretched+scenarios), sweep.Options{Audit: 8})
			results, rises := out.Table("results"), out.Table("rises")
			var got []string
			for i, row := range results[4:] {
				got = append(got, fmt.Sprint(row["held_at"], row["objective"], row["doubled"], rises[4+i]["vary[step]"], rises[4+i]["step"], rises[4+i]["rose"]))
			}
			if want := []string{"0 5 10 1 0 0", "1 3 6 1 1 0", "2 6 12 1 2 1", "3 NaN NaN 1 3 0"}; !slices.Equal(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
			if message := results[3]["message"].(string); !strings.Contains(message, "held") || !strings.Contains(message, "upper[x]") {
				t.Errorf("the infeasible point is explained as %q", message)
			}
			if out.Audit.Checked != 8 || len(out.Audit.Disagreements) > 0 {
				t.Errorf("the audit found %+v", out.Audit)
			}
		})
	}
}

func TestANewAnalysisRunsThroughTheBrokerToAReport(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out")
	result, err := ecosweep.Run(t.Context(), ecosweep.Config{Study: write(t, stretched), Out: out, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{result.Tables["rises"], filepath.Join(out, "report.html")} {
		if _, err := os.Stat(path); err != nil {
			t.Error(err)
		}
	}
}

func TestANewAnalysisHasItsKeysChecked(t *testing.T) {
	_, err := sweep.Load(t.Context(), write(t, "analysis: {kind: solve, steps: 4}"), sweep.Options{Kinds: builtin.Kinds()})
	if !strings.Contains(fmt.Sprint(err), "belongs to stretch") {
		t.Errorf("got %v", err)
	}
	if !strings.Contains(studyfile.Schema(kinds.Formats()), `"steps"`) || !slices.Contains(sweep.TableNames(), "rises") {
		t.Error("the schema or the list of tables lacks the analysis")
	}
}
