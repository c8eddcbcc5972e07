package studyfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

func TestFaultsOfDesigns(t *testing.T) {
	correlated := func(kind, entries string) string {
		return "scenarios: {design: " + kind + ", samples: 9, cross: {p: {values: [1]}}, correlate: [" + entries + "], vary: " +
			"{a: {uniform: [0, 1]}, b: {uniform: [0, 1]}, c: {uniform: [0, 1]}, t: {values: [x, y]}}}"
	}
	for study, want := range map[string]string{
		inSample("{loguniform: [0, 1]}"):                   "x.loguniform: the low end must be above 0",
		inSample("{normal: [0, 1], bounds: [2, 1]}"):       "x.bounds: the low end (2) must be below",
		inSample("{normal: [0, 1], bounds: [0]}"):          "x.bounds: expected [low, high]",
		inSample("{normal: [0, 1], bounds: [0, .nan]}"):    "is not a finite number",
		inSample("{uniform: [0, 1], bounds: [2, .inf]}"):   "x.bounds: the distribution has next to nothing",
		inSample("{values: [0, 1], bounds: [0, 1]}"):       "x.bounds: bounds truncate a distribution",
		inSample("{values: [0, 1], weights: [1]}"):         "there are 1 weights for 2 values",
		inSample("{values: [0, 1], weights: [1, -1]}"):     "cannot be negative",
		inSample("{values: [0, 1], weights: [0, 0]}"):      "must add up to",
		inSample("{uniform: [0, 1], weights: [1, 1]}"):     "weights go with values",
		inSample("{uniform: [0, 1], each: often}"):         "x.each: expected true or false",
		inGrid("{values: [0, 1], weights: [1, 2]}"):        "x.weights: belongs under vary in a random",
		correlated("sobol", "{between: [a, b], rank: 1}"):  `the sobol design does not take "correlate"`,
		correlated("lhs", "{between: [a, a], rank: 1}"):    "two different parameters",
		correlated("lhs", "{between: [a, b], rank: 70}"):   "from -1 to 1",
		correlated("lhs", "{between: [a, bb], rank: 1}"):   `no parameter "bb"; did you mean "b"?`,
		correlated("lhs", "{between: [a, p], rank: 1}"):    "p is a policy",
		correlated("random", "{between: [a, t], rank: 1}"): "a and t: text has no order",

		correlated("lhs", "{between: [a, b], rank: 0.1}, {between: [b, a], rank: 0.2}"):            "already correlated",
		correlated("lhs", "{between: [a, b], rank: 0.9}, {between: [a, c], rank: 0.9}"):            "cannot hold together",
		"scenarios: {vary: {x: {values: [1]}}, cross: {x: {values: [1]}}}":                         "is also an entry of vary",
		"scenarios: {vary: {x: {values: [1]}}, cross: {y: {uniform: [0, 1]}}}":                     "a policy takes values or range",
		"analysis: {kind: bilevel, leader: {minimize: a, choose: {t: {values: [1], each: true}}}}": "t.each: belongs to the entries of scenarios",
		"keep: {variable: [x]}": `did you mean "variables"?`,
		"keep: {duals: }":       "keep.duals: expected names or patterns",
	} {
		spec, err := parse("study.yaml", []byte(modelLine+study))
		if err == nil {
			_, err = spec.Scenarios.Open(nil)
		}
		if !inputerr.Is(err) || !strings.HasPrefix(err.Error(), "study.yaml:2: ") || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: got %v, want only %q", study, err, want)
		}
	}
}

func TestEachMatchIsAParameter(t *testing.T) {
	spec := mustParse(t, modelLine+`scenarios: {design: random, samples: 3, cross: {tax: {values: [0, 1]}},
  correlate: [{between: ["size[x]", "size[y]"], rank: 0.5}],
  vary: {size: {target: [lower, upper, upper], uniform: [0, 1], each: true}}}`)
	before := string(spec.JSON())
	err := spec.Scenarios.ExpandEach(func(target Text) ([]Match, error) {
		return []Match{{"x", target.Value + "[x]"}, {"y", target.Value + "[y]"}}, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	d, err := spec.Scenarios.Open(nil)
	if err != nil {
		t.Fatal(err)
	}
	vary := spec.Scenarios.Vary
	if !slices.Equal(names(vary), []string{"size[x]", "size[y]", "tax"}) || string(array(vary[1].Targets, Text.json)) != `["lower[y]","upper[y]"]` || d.Len() != 6 {
		t.Errorf("got %d scenarios of %v", d.Len(), vary)
	}
	if after := string(spec.JSON()); after != before {
		t.Errorf("the resolved study changed from %s to %s", before, after)
	}
}

func TestATableOfAHundredThousandColumns(t *testing.T) {
	const columns = 100_000
	var file strings.Builder
	file.WriteString("label")
	for i := range columns {
		fmt.Fprintf(&file, ",cost[x%d]", i)
	}
	file.WriteString("\nlow" + strings.Repeat(",1", columns) + "\nhigh" + strings.Repeat(",2.5", columns))
	spec := mustParse(t, modelLine+"scenarios: {design: table, path: s.csv}")
	d, err := spec.Scenarios.Open([]byte(file.String()))
	if err != nil {
		t.Fatal(err)
	}
	values := make(design.List, columns)
	d.At(1, values)
	if last := spec.Scenarios.Vary[columns-1]; values[columns-1].Number != 2.5 || last.Name.Value != "cost[x99999]" || d.(design.Labelled).Label(1) != "high" {
		t.Errorf("the last column is %s = %v", last.Name.Value, values[columns-1])
	}
	mustParse(t, string(spec.JSON()))
}
