package wio_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/sweep"
)

// readmeCases holds the ratios of CO2 and landfill that the example's README gives.
var readmeCases = map[string][2]float64{
	"A": {1, 1}, "C1": {0.944, 1.109}, "C2": {0.942, 1.072}, "L1": {0.983, 0.735}, "L2": {0.979, 0.713},
}

func runExample(t *testing.T, study string) sweeptest.Outcome {
	t.Helper()
	return sweeptest.Run(t, filepath.Join(exampleTables, "..", study), sweep.Options{})
}

func expectCases(t *testing.T, rows []sweeptest.Row, cases ...string) {
	t.Helper()
	if len(rows) != len(cases) {
		t.Fatalf("got %d rows, want the cases %q", len(rows), cases)
	}
	for i, row := range rows {
		got := [2]float64{math.Round(1000*row.Number("ratio[co2]")) / 1000, math.Round(1000*row.Number("ratio[landfill_volume]")) / 1000}
		if want := readmeCases[cases[i]]; got != want {
			t.Errorf("case %s has the ratios %v, want %v", cases[i], got, want)
		}
	}
}

func TestExampleStudiesGiveTheFiveCases(t *testing.T) {
	expectCases(t, runExample(t, "current.yaml").Table("results"), "A")
	expectCases(t, runExample(t, "least-landfill.yaml").Table("results"), "L1", "L2")
	leastCO2 := runExample(t, "least-co2.yaml")
	expectCases(t, leastCO2.Table("results"), "C1", "C2")
	if !slices.ContainsFunc(leastCO2.Table("duals"), func(row sweeptest.Row) bool {
		return row["name"] == "capacity[scrap_steel]" && row.Number("value") < 0
	}) {
		t.Error("no shadow price says that more scrap steel would save CO2")
	}
}

func TestExampleFrontiersRunBetweenTheCases(t *testing.T) {
	rows := runExample(t, "study.yaml").Table("frontier")
	second := slices.IndexFunc(rows, func(row sweeptest.Row) bool { return row["options"] == "treatment+recycling" })
	if len(rows) != 200 || second != 100 {
		t.Fatalf("got %d points, with the second frontier from row %d; want two of 100", len(rows), second)
	}
	expectCases(t, []sweeptest.Row{rows[0], rows[99], rows[100], rows[199]}, "L1", "C1", "L2", "C2")
}

func TestExampleGivesTable2InOneRun(t *testing.T) {
	expectCases(t, runExample(t, "cases.yaml").Table("results"), "A", "C1", "L1", "C2", "L2")
}

func TestExampleGivesFigure1(t *testing.T) {
	rows := runExample(t, "eco-efficiency.yaml").Table("frontier")
	if len(rows) != 200 {
		t.Fatalf("got %d points, want two frontiers of 100", len(rows))
	}
	expectCases(t, []sweeptest.Row{rows[0], rows[99], rows[100], rows[199]}, "L1", "C1", "L2", "C2")
	for _, row := range rows {
		if product := row.Number("factor[co2]") * row.Number("ratio[co2]"); !testenv.Near(product, 1, 1e-9) {
			t.Errorf("a factor times its ratio is %g", product)
		}
	}
}

func TestExampleTargets(t *testing.T) {
	rows := runExample(t, "co2-targets.yaml").Table("results")
	if len(rows) != 6 {
		t.Fatalf("got %d points, want 6", len(rows))
	}
	if rows[0]["status"] != "infeasible" || rows[1]["status"] != "infeasible" {
		t.Errorf("the strictest targets are %v and %v, want infeasible", rows[0]["status"], rows[1]["status"])
	}
	for _, row := range rows[2:5] {
		if got, target := row.Number("ratio[co2]"), row.Number("limit[ratio[co2]]"); !testenv.Near(got, target, 1e-9) {
			t.Errorf("ratio[co2] = %g, want its target %g", got, target)
		}
	}
	expectCases(t, rows[5:], "L2")
}

// On a national table a ratio's coefficients are far below the solver's tolerances.
func TestJapanRatiosCanBeOptimisedAndBounded(t *testing.T) {
	known := readJapanAnswers(t)
	point := known.Recycling.Frontier[0]
	study := sweeptest.Write(t, map[string]string{"study.yaml": fmt.Sprintf(`
model: {kind: wio, path: %q}
constraints: ["ratio[co2] <= %.15g"]
analysis: {kind: solve, minimize: "ratio[landfill_volume]"}
`, testenv.Shared(t, japanTables), point["co2_limit"]/known.Current["co2"])})
	row := sweeptest.Run(t, study, sweep.Options{}).Table("results")[0]
	expect(t, values{"landfill_volume": row.Number("landfill_volume")}, values{"landfill_volume": point["landfill_volume"]})
}
