package cli

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

// prints runs a command line, split at spaces, and checks what it writes on standard output.
func (d runDesk) prints(line string, parts ...string) {
	d.Helper()
	var stdout, stderr bytes.Buffer
	if status := Execute(d.Context(), strings.Fields(line), &stdout, &stderr, builtin.Kinds()); status != 0 {
		d.Fatalf("%s: status %d\n%s", line, status, &stderr)
	}
	for _, want := range parts {
		if !strings.Contains(stdout.String(), want) {
			d.Errorf("%s: no %q in\n%s", line, want, &stdout)
		}
	}
}

func TestCheckDescribesAStudyOrListsItsFaults(t *testing.T) {
	d := newRunDesk(t)
	d.prints("check study.yaml", "2 variables (0 integer), 2 rows, 3 nonzeros", "3000 (random)", "solve: minimize cost", "rhs[row]", "need")
	d.expect("check study.yaml --set rhs[ned]=1 --set upper[z]=1", 2, `did you mean "need"`, `no variable "z"`)
	d.prints("init iswm region")
	d.prints("check region/study.yaml", "facilities[*].operating_cost", "flow[*]  1,550 variables", "economic_cost")
}

func TestExplainNamesTheConflict(t *testing.T) {
	d := newRunDesk(t)
	d.prints("explain study.yaml --scenario 2999 --set upper[y]=0", "is infeasible", "upper[y]", "need", "cap")
	d.prints("explain study.yaml", "is not infeasible")
	d.expect("explain study.yaml --scenario 3000", 2, "0 to 2999")
	d.expect("explain study.yaml --point 1", 2, "no point 1")
}

func TestModelKeepsTheFilesThatTheStudyReads(t *testing.T) {
	d := newRunDesk(t)
	d.prints("model study.yaml --set rhs[need]=7", "Minimize", ">= 7")
	d.prints("model study.yaml --format mps", "ENDATA")
	d.expect("model study.yaml -o mix.lp", 2, "will not be overwritten")
	d.expect("model study.yaml --format xml", 2, "lp or mps")
}

func TestAWrittenPointOfEveryModelKeepsItsOptimum(t *testing.T) {
	d := newRunDesk(t)
	for example, column := range map[string]string{"wio": "objective", "pet": "objective", "iswm": "objective", "tolls": "follower_objective"} {
		study := filepath.Join(testenv.Root(), "examples", example, "study.yaml")
		results := sweeptest.Run(t, study, sweep.Options{}).Table("results")
		want := results[len(results)*3/4]
		for _, file := range []string{"point.lp", "point.mps.gz"} {
			d.prints(fmt.Sprintf("model %s --scenario %v --point %v -o %s", study, want["scenario"], want["point"], file))
			d.write("again.yaml", "model: {kind: file, path: "+file+"}")
			if got := sweeptest.Run(t, "again.yaml", sweep.Options{}).Table("results")[0]; !testenv.Near(got.Number("objective"), want.Number(column), 1e-6) {
				t.Errorf("%s as %s: got %v, want %v", example, file, got["objective"], want[column])
			}
		}
	}
}
