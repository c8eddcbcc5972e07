package expr_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/expr"
)

func isName(word string) bool { return word == "kg/t" }

// show leaves out the divisors of a term that has none.
func show(parsed any) string { return strings.ReplaceAll(fmt.Sprint(parsed), "] []}", "]}") }

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"gdp/impact":                          "[{1 [gdp] [[{1 [impact]}]]}]",
		"a/(b + 1) * 2":                       "[{2 [a] [[{1 [b]} {1 []}]]}]",
		"x/4 + 1/2 y - 2/z":                   "[{0.25 [x]} {0.5 [y]} {-2 [] [[{1 [z]}]]}]",
		"kg/t/a[m/s]":                         "[{1 [kg/t] [[{1 [a[m/s]]}]]}]",
		`sum("a(*")/sum("b(*") + sum(c[*,1])`: `[{1 [sum("a(*")] [[{1 [sum("b(*")]}]]} {1 [sum(c[*,1])]}]`,
		"x":                                   "[{1 [x]}]",
		"-x - 10 y":                           "[{-1 [x]} {-10 [y]}]",
		"2x + 3*y - 1.5e3":                    "[{2 [x]} {3 [y]} {-1500 []}]",
		"2 e1 + 2e1 e + .5":                   "[{2 [e1]} {20 [e]} {0.5 []}]",
		"a + -2 * -b":                         "[{1 [a]} {2 [b]}]",
		"toll * flow[a - b, *+]":              "[{1 [toll flow[a - b, *+]]}]",
		"x(1,-2)+y[[a]].z":                    "[{1 [x(1,-2)]} {1 [y[[a]].z]}]",
		`2 "cost-1" − 焼却`:                     "[{2 [cost-1]} {-1 [焼却]}]",
		"-2 (a - t * (b + 1))":                "[{-2 [a]} {2 [t b]} {2 [t]}]",
		"treated[Shred (cars),x]":             "[{1 [treated[Shred (cars),x]]}]",
	} {
		if got, err := expr.Parse(text, isName); err != nil || show(got) != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"": "missing at the end", "x +": "missing at the end", "x 2": "operator is missing", "* x": `before "*"`,
		"x[1": "not closed", `"x`: "not closed", "(x": `")" is missing`, "x)": "unexpected", "x <= 1": "unexpected",
		"x / (1 - 1)": "divides by zero", "a / 2 b": "unclear", "a /": "missing at the end",
		"1e999 x": "too large", "1e200 * 1e200": "too large",
		strings.Repeat("(", 40) + "x": "nested", strings.Repeat("(a + b) ", 20): "more than",
	} {
		if _, err := expr.Parse(text, isName); err == nil || !strings.Contains(err.Error(), want) {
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
		if got, err := expr.ParseConstraint(text, nil); show(got) != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestAnErrorQuotesOnlyThePlace(t *testing.T) {
	filler := strings.Repeat("2 x + ", 5_000)
	for fault, want := range map[string]string{
		"wind 7": "wind 7", "y[1": "y[1", `"open`: "open", "(z": "(z", "* q": "* q", "焼却 7": "焼却 7",
	} {
		_, err := expr.Parse(filler+fault+" + "+filler+"1", nil)
		if err == nil || len(err.Error()) > 300 || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "character 300") {
			t.Errorf("%s: got %.400v", fault, err)
		}
	}
}
