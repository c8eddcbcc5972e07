package sweep_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/sweep"
)

type row = sweeptest.Row

var (
	fast  = sweep.Options{}
	plain = sweep.Options{Plain: true}
	null  = math.NaN()
)

// writeStudy writes an LP file and a study on it.
func writeStudy(t testing.TB, lp, study string) string {
	t.Helper()
	return sweeptest.Write(t, map[string]string{"model.lp": lp, "study.yaml": "model: {kind: file, path: model.lp}\n" + study})
}

func runStudy(t testing.TB, lp, study string) sweeptest.Outcome {
	t.Helper()
	return sweeptest.Run(t, writeStudy(t, lp, study), fast)
}

func same(got, want any, tolerance float64) bool {
	switch want := want.(type) {
	case int:
		return same(got, float64(want), tolerance)
	case float64:
		number, ok := got.(float64)
		return ok && (testenv.Near(number, want, tolerance) || (math.IsNaN(number) && math.IsNaN(want)))
	}
	return got == want
}

// expectRows compares the cells that each wanted row names.
func expectRows(t testing.TB, got []row, want ...row) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("got %d rows, want %d: %.2000s", len(got), len(want), fmt.Sprint(got))
	}
	for i := range want {
		for column, value := range want[i] {
			if !same(got[i][column], value, 1e-6) {
				t.Fatalf("row %d, %s: got %v, want %v\nin %v", i, column, got[i][column], value, got[i])
			}
		}
	}
}

// only keeps some columns.
func only(rows []row, columns ...string) []row {
	kept := make([]row, len(rows))
	for i, r := range rows {
		kept[i] = row{}
		for _, column := range columns {
			kept[i][column] = r[column]
		}
	}
	return kept
}

func where(rows []row, column string, value any) []row {
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !same(r[column], value, 0) })
}

// expectSet matches rows one to one in any order.
func expectSet(t testing.TB, got, want []row, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("got %d rows, want %d\ngot  %.1500s\nwant %.1500s", len(got), len(want), fmt.Sprint(got), fmt.Sprint(want))
	}
	left := slices.Clone(got)
	for _, wanted := range want {
		at := slices.IndexFunc(left, func(r row) bool {
			for column, value := range wanted {
				if !same(r[column], value, tolerance) {
					return false
				}
			}
			return true
		})
		if at < 0 {
			t.Fatalf("no row is %v in %.3000s", wanted, fmt.Sprint(left))
		}
		left = slices.Delete(left, at, at+1)
	}
}

func expectText(t testing.TB, got any, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(got), part) {
			t.Errorf("%q lacks %q", got, part)
		}
	}
}

func expectCleanAudit(t testing.TB, out sweeptest.Outcome) {
	t.Helper()
	if a := out.Audit; a == nil || a.Checked == 0 || a.Inconclusive > 0 || len(a.Disagreements) > 0 {
		t.Errorf("the audit found %+v", a)
	}
}

// seeds runs a property for each of n seeds, and for ten times as many in a long run.
func seeds(t *testing.T, n uint64, property func(t *testing.T, seed uint64)) {
	if testing.Short() {
		n = max(1, n/8)
	} else if testenv.IsLong() {
		n *= 10
	}
	for seed := range n {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, seed) })
	}
}

// skipWhenShort spares the race detector a slow test whose goroutines share nothing that other tests' do not.
func skipWhenShort(t *testing.T) {
	if testing.Short() {
		t.Skip("a slow test")
	}
}
