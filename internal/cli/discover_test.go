package cli

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/models/builtin"
)

func TestDiscoverFindsWhereAModelIsInfeasible(t *testing.T) {
	d := newRunDesk(t)
	// The model is feasible unless x and y both have a negative upper bound.
	d.write("mix.lp", "Minimize\n cost: z\nSubject To\n a: x - 9 b >= -9\n c: y + 9 b >= 0\n d: z >= 1\nBounds\n x >= -1\n y >= -1\nBinaries\n b\nEnd\n")
	d.write("study.yaml", `model: {kind: file, path: mix.lp}
scenarios: {design: lhs, samples: 600, vary: {"<i>": {target: "upper[x]", uniform: [-1, 1]}, "upper[y]": {uniform: [-1, 2]}, "cost[z]": {uniform: [1, 2]}}}`)
	d.expect("run study.yaml --out out", 0)
	discover := func(format string) string {
		var stdout, stderr bytes.Buffer
		if status := Execute(t.Context(), []string{"discover", "out", "--where", "status = infeasible", "--format", format}, &stdout, &stderr, builtin.Kinds()); status != 0 {
			t.Fatalf("status %d: %s", status, &stderr)
		}
		return stdout.String()
	}
	rows, err := csv.NewReader(strings.NewReader(discover("csv"))).ReadAll()
	if err != nil || len(rows) != 3 || strings.Join(rows[0], " ") != "box parameter low high values coverage density p_value" {
		t.Fatalf("got %q, %v", rows, err)
	}
	for _, row := range rows[1:] {
		if high, _ := strconv.ParseFloat(row[3], 64); row[0] != "0" || row[1] == "cost[z]" || math.Abs(high) > 0.05 || row[5] != "1" || row[6] != "1" {
			t.Errorf("got the limit %q", row)
		}
	}
	report, _ := os.ReadFile("out/report.html")
	for name, text := range map[string]string{"text": discover("text"), "page": discover("html"), "report": string(report)} {
		isPage := name != "text"
		if !strings.Contains(text, "Box 0: coverage 100%, density 100%") || isPage && (strings.Contains(text, "<td><i>") || !strings.Contains(text, "The rows around box 0")) {
			t.Errorf("the %s lacks the box or its figure, or takes a name for markup", name)
		}
	}
	d.expect("discover out", 2, `"where" not set`)
	d.expect("discover out --where objectiv>1", 2, `did you mean "objective"?`)
	d.expect("discover out --where cost>1 --format xml --density 80", 2, "--format is xml", "--density is 80")
	d.expect("discover out --where cost>1 --parameter rate", 2, `no parameter "rate"`)
	d.expect("discover nowhere --where cost>1", 2, "no such folder")
}
