package expr_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/expr"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"x":                       "[{1 [x]}]",
		"-x - 10 y":               "[{-1 [x]} {-10 [y]}]",
		"2x + 3*y - 1.5e3":        "[{2 [x]} {3 [y]} {-1500 []}]",
		"2 e1 + 2e1 e + .5":       "[{2 [e1]} {20 [e]} {0.5 []}]",
		"a + -2 * -b":             "[{1 [a]} {2 [b]}]",
		"toll * flow[a - b, *+]":  "[{1 [toll flow[a - b, *+]]}]",
		"x(1,-2)+y[[a]].z":        "[{1 [x(1,-2)]} {1 [y[[a]].z]}]",
		`2 "cost-1" − 焼却`:         "[{2 [cost-1]} {-1 [焼却]}]",
		"-2 (a - t * (b + 1))":    "[{-2 [a]} {2 [t b]} {2 [t]}]",
		"treated[Shred (cars),x]": "[{1 [treated[Shred (cars),x]]}]",
	} {
		if got, err := expr.Parse(text); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"": "missing at the end", "x +": "missing at the end", "x 2": "operator is missing", "* x": `before "*"`,
		"x[1": "not closed", `"x`: "not closed", "(x": `")" is missing`, "x)": "unexpected", "x <= 1": "unexpected",
		"1e999 x": "too large", "1e200 * 1e200": "too large",
		strings.Repeat("(", 40) + "x": "nested", strings.Repeat("(a + b) ", 20): "more than",
	} {
		if _, err := expr.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestParseConstraint(t *testing.T) {
	for text, want := range map[string]string{
		"x <= 2e6":    "[{[{1 [x]} {-2e+06 []}] -Inf 0}]",
		"x>=-y":       "[{[{1 [x]} {1 [y]}] 0 +Inf}]",
		"x[a=b] == 1": "[{[{1 [x[a=b]]} {-1 []}] 0 0}]",
		"1 ≤ x =< 2":  "[{[{1 []} {-1 [x]}] -Inf 0} {[{1 [x]} {-2 []}] -Inf 0}]",
		"x <> 1":      "not a comparison", "x": "needs", "x <=": "missing",
	} {
		if got, err := expr.ParseConstraint(text); fmt.Sprint(got) != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}
