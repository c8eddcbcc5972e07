package hazwaste_test

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/hazwaste"
)

// knownAnswers returns the rows of a case's expected results, without the header.
func knownAnswers(t *testing.T, name string) [][]string {
	t.Helper()
	text, err := os.ReadFile(testenv.Shared(t, "cases/"+name+"/expected-results.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func expectNear(t *testing.T, s modeltest.Solution, measure, known string, tolerance float64) {
	t.Helper()
	want, err := strconv.ParseFloat(known, 64)
	if err != nil || !testenv.Near(s.Measures[measure], want, tolerance) {
		t.Errorf("%s = %.2f, want %s", measure, s.Measures[measure], known)
	}
}

func TestBayAreaPricesMatchAnIndependentModel(t *testing.T) {
	const tie = 1e-9
	dir := testenv.Shared(t, "data/hazwaste-bay-area")
	for i, row := range knownAnswers(t, "hazwaste-prices") {
		t.Run(strings.Join(row[:3], " "), func(t *testing.T) {
			if i%9 != 0 {
				testenv.Long(t)
			}
			p := modeltest.Build(t, hazwaste.Kind(), dir, "incineration_price=220.92", "plan="+row[0], "offsite_price="+row[1], "tax="+row[2])
			answer := modeltest.Solve(t, p, "firm_cost", false)
			expectNear(t, answer, "firm_cost", row[3], 1e-6)

			firmCost := p.Measures[slices.IndexFunc(p.Measures, func(m models.Measure) bool { return m.Name == "firm_cost" })]
			p.AddRow("tie", math.Inf(-1), firmCost.Expr, answer.Measures["firm_cost"]*(1+tie))
			expectNear(t, modeltest.Solve(t, p, "social_cost", false), "social_cost", row[4], 1e-5)
		})
	}
}

func TestBayAreaCentralOptimumMatchesAnIndependentModel(t *testing.T) {
	testenv.Long(t)
	p := modeltest.Build(t, hazwaste.Kind(), testenv.Shared(t, "data/hazwaste-bay-area"))
	expectNear(t, modeltest.Solve(t, p, p.Objective, false), "social_cost", knownAnswers(t, "hazwaste-central")[0][0], 1e-6)
}

func BenchmarkBuild(b *testing.B) {
	kind := hazwaste.Kind()
	in := modeltest.Inputs(b, kind, testenv.Shared(b, "data/hazwaste-bay-area"), "plan=paper")
	b.ReportAllocs()
	for b.Loop() {
		if _, err := kind.Build(in); err != nil {
			b.Fatal(err)
		}
	}
}
