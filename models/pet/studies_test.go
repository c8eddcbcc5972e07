package pet_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

func runExample(t *testing.T, study string) sweeptest.Outcome {
	t.Helper()
	return sweeptest.Run(t, filepath.Join("..", "..", "examples", "pet", study), sweep.Options{})
}

// expectRows compares a table, in any order, with rows that are printed in a format.
func expectRows(t *testing.T, rows []sweeptest.Row, format string, columns []string, want ...string) {
	t.Helper()
	var got []string
	for _, row := range rows {
		var cells []any
		for _, column := range columns {
			cells = append(cells, row[column])
		}
		got = append(got, fmt.Sprintf(format, cells...))
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Errorf("the columns %q hold %q, want %q", columns, got, want)
	}
}

// The estimate and the filament solutions are those of the paper's tables 7 and 8.
func TestExampleEstimate(t *testing.T) {
	results := runExample(t, "estimate.yaml").Table("results")
	expectRows(t, results, "%.0f %.0f %.0f %.0f %.0f %.4f %.2f %.2f %.1f",
		[]string{"labels", "pvc", "adhesive_flakes", "metals", "color", "water", "viscosity", "resin", "fossil"},
		"15 30 119 26 11 0.0045 0.92 0.84 -48.7")
	expectRows(t, results, "%g %g %g %g %g %g",
		[]string{"meets[batting]", "meets[trash_bags]", "meets[egg_boxes]", "meets[bands]", "meets[filament]", "meets[molded]"}, "1 1 1 1 0 0")
}

func TestExampleFilament(t *testing.T) {
	outcome := runExample(t, "study.yaml")
	expectRows(t, outcome.Table("solutions"), "%.1f %.1f %.1f %.2f %.0f %g",
		[]string{"rate[labels]", "rate[pvc]", "rate[adhesive_pet]", "resin", "fossil", "meets[filament]"},
		"0.1 0.7 0.9 0.88 -50 1", "0.1 0.7 0.9 0.88 -49 1", "0.7 0.7 0.8 0.83 -47 1", "0.7 0.7 0.8 0.83 -46 1")
	expectRows(t, outcome.Table("frontier"), "%.2f %.1f", []string{"co2", "effort"}, "-0.98 8.3", "-0.92 4.3", "-0.84 3.4")
}

func TestExampleAllApplications(t *testing.T) {
	solutions := runExample(t, "all-applications.yaml").Table("solutions")
	if len(solutions) != 68 {
		t.Errorf("got %d solutions, want 68", len(solutions))
	}
	for _, row := range solutions {
		if meets := fmt.Sprintf("meets[%s]", row["application"]); row.Number(meets) != 1 {
			t.Errorf("solution %v has %s = 0", row["solution"], meets)
		}
	}
}

func TestExampleRecycler(t *testing.T) {
	got := map[any]any{}
	for _, row := range runExample(t, "recycler.yaml").Table("results") {
		if row["status"] != "infeasible" {
			got[row["application"]] = row["objective"]
		}
	}
	// Fine separation costs 2, drying 3 and alkali washing 4.
	if want := map[any]any{"batting": 2.0, "trash_bags": 5.0, "bands": 5.0, "egg_boxes": 6.0}; !maps.Equal(got, want) {
		t.Errorf("the cheapest lines cost %v, want %v", got, want)
	}
}

func TestExampleConsumersAndMunicipalityRemoveDifferentMetals(t *testing.T) {
	metals := []string{"rate[irons]", "rate[nonferrous]", "metals"}
	expectRows(t, runExample(t, "consumers.yaml").Table("results"), "%.2f %.2f %.0f", metals, "0.58 1.00 20")
	expectRows(t, runExample(t, "municipality.yaml").Table("results"), "%.2f %.2f %.0f", metals, "1.00 0.58 20")
}

func TestExampleSmallerRecycler(t *testing.T) {
	expectRows(t, runExample(t, "smaller-recycler.yaml").Table("solutions"), "%.2f %.2f",
		[]string{"rate[labels]", "co2"}, "0.07 -0.98", "0.07 -0.92")
}
