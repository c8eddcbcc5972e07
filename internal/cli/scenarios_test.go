package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/models/builtin"
)

func (d runDesk) printedBy(line string) string {
	d.Helper()
	var stdout, stderr bytes.Buffer
	if status := Execute(d.Context(), strings.Fields(line), &stdout, &stderr, builtin.Kinds()); status != 0 {
		d.Fatalf("%s: status %d\n%s", line, status, &stderr)
	}
	return stdout.String()
}

func TestScenariosAreThoseOfTheRun(t *testing.T) {
	d := newRunDesk(t)
	d.expect("run study.yaml --out out -q", 0)
	rows := strings.Split(d.printedBy("export out results"), "\n")[1:]
	if err := os.Remove("mix.lp"); err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(strings.Lines(d.printedBy("scenarios study.yaml")))
	if len(lines) != 3000 {
		t.Fatalf("%d scenarios", len(lines))
	}
	for i, line := range lines {
		var values map[string]float64
		want, _ := strconv.ParseFloat(strings.Split(rows[i], ",")[1], 64)
		if err := json.Unmarshal([]byte(line), &values); err != nil || values["cost[x]"] != want {
			t.Fatalf("scenario %d is %s, and ran as %s", i, line, rows[i])
		}
	}
}

func TestTheSummarySpansEachParameter(t *testing.T) {
	d := newRunDesk(t)
	d.write("grid.yaml", `model: {kind: file}
scenarios:
  vary:
    slow: {range: {from: 0, to: 100, step: 1}}
    fuel: {values: [gas, 2]}
    fast: {values: [3, 0.5, 3]}
`)
	const want = `{"parameters":[{"name":"slow","whole":true,"levels":[0,21,50,83,100]},` +
		`{"name":"fuel","whole":false,"levels":["gas","2"]},{"name":"fast","whole":false,"levels":[0.5,3]}],"scenarios":606}` + "\n"
	if got := d.printedBy("scenarios grid.yaml --summary"); got != want {
		t.Errorf("got %s", got)
	}
	d.write("long.yaml", "{model: {kind: file}, scenarios: {vary: {a: {range: {from: 0, to: 1, points: 100001}}}}}")
	var long struct{ Parameters []struct{ Levels []float64 } }
	if err := json.Unmarshal([]byte(d.printedBy("scenarios long.yaml --summary")), &long); err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{0, 0.21, 0.5, 0.83, 1} {
		if levels := long.Parameters[0].Levels; math.Abs(levels[i]-want) > 0.06 {
			t.Errorf("the levels of a long range are %v", levels)
		}
	}
	d.write("one.yaml", "model: {kind: file}\n")
	d.expect("scenarios one.yaml", 2, "no `scenarios`")
}

func TestAResolvedStudyResumesTheOriginal(t *testing.T) {
	d := newRunDesk(t)
	d.write("resolved.json", d.printedBy("resolve study.yaml"))
	d.expect("run study.yaml --out out -q", 0)
	d.expect("run resolved.json --out out --resume", 0, "nothing to do")
}
