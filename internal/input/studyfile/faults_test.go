package studyfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

func inGrid(entry string) string { return "scenarios: {design: grid, vary: {x: " + entry + "}}" }
func inSample(entry string) string {
	return "scenarios: {design: lhs, samples: 9, vary: {x: " + entry + "}}"
}
func inFrontier(keys string) string {
	return "analysis: {kind: frontier, objectives: [{minimize: cost}, {minimize: co2}], " + keys + "}"
}

// fault is the rest of a study after modelLine, and the start of its only message after "study.yaml:".
type fault struct{ study, message string }

// shapeFaults are those that the schema finds too.
var shapeFaults = []fault{
	{"analyses: {kind: solve}", `2: unknown key "analyses"; did you mean "analysis"?`},
	{"analysis:\n  kind: solve\n  minimise: x", `4: analysis: unknown key "minimise"; did you mean "minimize"?`},
	{"analysis: {kind: frontiers}", `2: analysis.kind: "frontiers" is not one of solve, frontier, weights`},
	{"analysis: {minimize: x}", `2: analysis: the key "kind" is missing`},
	{"analysis: solve", `2: analysis: expected a mapping`},
	{"analysis: {kind: solve, draws: 5}", `2: analysis.draws: the solve analysis does not take "draws", which belongs to weights`},
	{"analysis: {kind: solve, minimize: a, maximize: b}", `2: analysis.maximize: give either minimize or maximize`},
	{"analysis: {kind: solve, minimize: }", `2: analysis.minimize: expected an expression`},
	{"analysis: {kind: weights}", `2: analysis: the key "draws" is missing`},
	{"analysis: {kind: weights, draw: 5}", `2: analysis: unknown key "draw"; did you mean "draws"?`},
	{"analysis: {kind: weights, draws: 0}", `2: analysis.draws: must be at least 1`},
	{"analysis: {kind: weights, draws: 2.5}", `2: analysis.draws: expected a whole number`},
	{"analysis: {kind: weights, draws: 1e30}", `2: analysis.draws: 1e30 is above the limit of 1000000000`},
	{"analysis: {kind: weights, draws: exakt}", `2: analysis.draws: expected a whole number or "exact"`},
	{"analysis: {kind: weights, draws: 1, seed: -1}", `2: analysis.seed: expected a whole number that is not negative`},
	{"analysis: {kind: weights, draws: 1, terms: []}", `2: analysis.terms: is empty`},
	{"analysis: {kind: frontier, points: 5, objectives: [{minimize: a}]}", `2: analysis.objectives: a frontier needs at least two`},
	{"analysis: {kind: frontier, points: 5, objectives: [{minimize: a}, b]}", `2: analysis.objectives: expected a goal`},
	{"analysis: {kind: frontier, points: 5, objectives: [{minimize: a}, {minimize: a}]}", `2: analysis.objectives: "a" is listed twice`},
	{"analysis: {kind: frontier, points: exact, objectives: [{minimize: a}, {minimize: b, step: 0}]}", `2: analysis.objectives.step: expected a number above 0`},
	{inFrontier(""), `2: analysis: a frontier needs points`},
	{inFrontier("points: 1"), `2: analysis.points: must be at least 2`},
	{inFrontier("limits: {co2: {values: [low]}}"), `2: analysis.limits.co2.values: expected a number`},
	{"analysis: {kind: bilevel}", `2: analysis: the key "leader" is missing`},
	{"analysis: {kind: bilevel, leader: {minimize: a, choose: {}}}", `2: analysis.leader.choose: is empty`},
	{"analysis: {kind: bilevel, leader: {minimize: a, choose: {t: {uniform: [0, 1]}}}}", `2: analysis.leader.choose.t.uniform: the leader tries every`},
	{"analysis: {kind: bilevel, ties: hopeful, leader: {minimize: a, choose: {t: {values: [1]}}}}", `2: analysis.ties: "hopeful" is not one of`},
	{"scenarios: {design: sobel, samples: 4, vary: {x: {uniform: [0, 1]}}}", `2: scenarios.design: "sobel" is not one of`},
	{"scenarios: {desing: sobol, samples: 4, vary: {x: {uniform: [0, 1]}}}", `2: scenarios: unknown key "desing"`},
	{"scenarios: {design: grid, vary: {}}", `2: scenarios.vary: is empty`},
	{"scenarios: {design: grid}", `2: scenarios: the key "vary" is missing`},
	{"scenarios: {design: grid, samples: 5, vary: {x: {values: [1]}}}", `2: scenarios.samples: the grid design does not take "samples"`},
	{"scenarios: {design: random, vary: {x: {values: [1]}}}", `2: scenarios: the key "samples" is missing`},
	{"scenarios: {design: morris, samples: 5, levels: 3, vary: {x: {values: [1]}}}", `2: scenarios.levels: must be even`},
	{"scenarios: {design: table}", `2: scenarios: the key "path" is missing`},
	{"scenarios: {design: table, path: s.csv, vary: {x: {values: [1]}}}", `2: scenarios.vary.x.values: a table design takes its values from the table`},
	{inGrid("{values: []}"), `2: scenarios.vary.x.values: the list is empty`},
	{inGrid("{values: [1, ~]}"), `2: scenarios.vary.x.values: expected a number or a text, found nothing`},
	{inGrid("{}"), `2: scenarios.vary.x: needs one of the keys values or range`},
	{inGrid(""), `2: scenarios.vary.x: needs one of the keys values or range`},
	{inGrid("[1, 2]"), `2: scenarios.vary.x: expected a mapping with keys such as values`},
	{inGrid("{uniform: [0, 1]}"), `2: scenarios.vary.x.uniform: a grid takes values or range`},
	{inGrid("{values: [1], mode: scaled}"), `2: scenarios.vary.x.mode: "scaled" is not one of set, scale or add; did you mean "scale"?`},
	{inGrid("{range: {from: 0, to: 1, step: 0}}"), `2: scenarios.vary.x.range: the step must be above 0`},
	{inGrid("{range: {from: 0, to: 1, points: 0}}"), `2: scenarios.vary.x.range.points: must be at least 1`},
	{inGrid("{range: {from: 0, to: 1}}"), `2: scenarios.vary.x.range: needs one of the keys step or points`},
	{inGrid("{range: {from: 0, to: 1, step: 1, points: 2}}"), `2: scenarios.vary.x.range.points: give either step or points`},
	{inSample("{uniform: [0, 1], normal: [0, 1]}"), `2: scenarios.vary.x.normal: give either uniform or normal`},
	{inSample("{unifrom: [0, 1]}"), `2: scenarios.vary.x: unknown key "unifrom"; did you mean "uniform"?`},
	{inSample("{uniform: [0,8, 1,5]}"), `2: scenarios.vary.x.uniform: expected the 2 numbers [low, high], found 4`},
	{inSample("{normal: [1, -1]}"), `2: scenarios.vary.x.normal: the standard deviation must be above 0`},
	{`fix: {x: "1"}`, `2: fix.x: expected a number, found the text "1"; remove the quotes`},
	{"set: {x: [1]}", `2: set.x: expected a number or a text, found a list`},
	{"set: [x]", `2: set: expected lines of name: value`},
	{"measures: {m: {unit: t}}", `2: measures.m: the key "expression" is missing`},
	{"solver: {gap: 5}", `2: solver.gap: expected a fraction from 0 to 1`},
	{"solver: {gap:0.1}", `2: solver: unknown key "gap:0.1"; put a space after the colon`},
	{"solver: {time_limit: soon}", `2: solver.time_limit: expected a time`},
	{"solver: {time_limit: -5}", `2: solver.time_limit: expected a time`},
	{"keep: [dual]", `2: keep: "dual" is not one of variables or duals; did you mean "duals"?`},
}

var otherFaults = []fault{
	{"set:\n  x: 1\n  x: 2", `4: set: the key "x" is repeated; it is first given on line 3`},
	{"set: {x: .nan}", `2: set.x: .nan is not a finite number`},
	{"fix: {x: -.inf}", `2: fix.x: -.inf is not a finite number`},
	{"fix: {x: 1e999}", `2: fix.x: 1e999 is too large`},
	{"set: {x: !env HOME}", `2: set.x: the YAML tag !env means nothing here`},
	{inGrid("{values: [1, NaN]}"), `2: scenarios.vary.x.values: NaN is not a finite number`},
	{inGrid("{values: [1, low], mode: add}"), `2: scenarios.vary.x: the mode add needs numbers`},
	{inGrid("{range: {from: 5, to: 1, step: 1}}"), `2: scenarios.vary.x.range: the range is empty`},
	{inGrid("{range: {from: 0, to: 1, points: 1}}"), `2: scenarios.vary.x.range: it takes at least 2 points`},
	{inGrid("{range: {from: 1, to: 1, points: 3}}"), `2: scenarios.vary.x.range: from and to are equal`},
	{inGrid("{range: {from: 0, to: 1e300, step: 1e-300}}"), `2: scenarios.vary.x.range: a step of 1e-300 gives`},
	{inGrid("&r {range: {from: 1, to: 65536, step: 1}}, y: *r, z: *r, w: *r"), `2: scenarios: the design has 1.845e+19 scenarios, and the limit is`},
	{inSample("{uniform: [2, 1]}"), `2: scenarios.vary.x.uniform: the low end (2) must be below`},
	{inSample("{uniform: [-1e308, 1e308]}"), `2: scenarios.vary.x.uniform: its draws are too large`},
	{inSample("{triangular: [0, 3, 2]}"), `2: scenarios.vary.x.triangular: the mode (3) must lie between`},
	{inSample("{lognormal: [1000, 50]}"), `2: scenarios.vary.x.lognormal: its draws are too large to compute with; mu and sigma describe the logarithm`},
	{inSample("{values: [1]}") + "\n" + inFrontier("points: 2e8"), `3: analysis: 9 scenarios of 200000000 points make`},
	{inFrontier("limits: {c02: {values: [1]}}"), `2: analysis.limits.c02: "c02" is not an objective; did you mean "co2"?`},
	{inFrontier("limits: {cost: {values: [1]}}"), `2: analysis.limits.cost: the first objective is optimised`},
	{inFrontier("points: 5, limits: {co2: {values: [1]}}"), `2: analysis.points: would have no effect`},
	{inFrontier("points: exact, limits: {co2: {values: [1]}}"), `2: analysis.points: an exact frontier finds its own levels`},
	{inGrid("{values: [1]}") + "\nanalysis: {kind: bilevel, leader: {minimize: a, choose: {x: {values: [1]}}}}", `3: analysis.leader.choose.x: "x" is also an entry of scenarios.vary`},
	{"scenarios: {design: table, path: s.csv, decimal: dash}", `2: scenarios.decimal: `},
	{"---\nkeep: []", `2: a second YAML document`},
	{"set:\n\tx: 1", `3: not valid YAML: found character that cannot start any token; indent with spaces`},
	{"keep: []\nfix: {use[*]: 1}", `3: not valid YAML: did not find expected alphabetic or numeric character; inside {…}`},
	{"keep: []\nfix:\n  *_north: 1", `4: not valid YAML: unknown anchor '_north' referenced; put text that starts with * in quotes`},
	{`scenarios: {design: table, path: "data\scenarios.csv"}`, `2: not valid YAML: found unknown escape character; a backslash`},
	{"keep: []\nfix: {use[a]: 1}", `3: not valid YAML: did not find expected ',' or '}'; inside {…} or […], put a name that has brackets in quotes`},
	{"set: &a {x: *a}", `2: lists and mappings are nested more than 32 deep`},
	{"set: " + strings.Repeat("[", 40) + strings.Repeat("]", 40), `2: lists and mappings are nested more than 32 deep`},
	{"set: " + strings.Repeat("[", 100_000), `2: lists and mappings are nested more than 32 deep`},
	{aliasBomb(), `2: with its aliases written out, the study is larger than the limit`},
	{strings.Repeat(" ", MaxBytes), ` a study file is limited to 4 MiB`},
}

// aliasBomb is a line that stands for 10^20 values.
func aliasBomb() string {
	text := "set: {a0: &a0 x"
	for i := 1; i <= 20; i++ {
		text += fmt.Sprintf(", a%d: &a%d [%s]", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	return text + "}"
}

func TestEachFaultGetsOneMessageWithItsPlace(t *testing.T) {
	for _, f := range append(shapeFaults, otherFaults...) {
		_, err := parse("study.yaml", []byte(modelLine+f.study))
		if !inputerr.Is(err) || !strings.HasPrefix(err.Error(), "study.yaml:"+f.message) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s\ngot  %v\nwant study.yaml:%s", abbreviate(f.study), err, f.message)
		}
	}
}

func TestFilesThatAreNoStudy(t *testing.T) {
	for text, want := range map[string]string{
		"":                  "the file is empty",
		"# only a remark\n": "the file is empty",
		"```yaml\n":         "remove the Markdown fence",
		"- a\n- b\n":        "expected a mapping",
		"keep: []\n":        `the key "model" is missing`,
	} {
		if _, err := parse("study.yaml", []byte(text)); !inputerr.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestAllFaultsComeAtOnceInOrder(t *testing.T) {
	_, err := parse("s.yaml", []byte("keep: [x]\nsolver: {gap: -1}\nmodel: {kind: file, pth: m.lp}\nfix: {a: b}\n"))
	lines := strings.Split(fmt.Sprint(err), "\n")
	for i, line := range lines {
		if len(lines) != 4 || !strings.HasPrefix(line, fmt.Sprintf("s.yaml:%d: ", i+1)) {
			t.Fatalf("want one fault for each of four lines, got\n%v", err)
		}
	}
}

func TestAFloodOfFaultsIsCutShort(t *testing.T) {
	_, err := parse("s.yaml", []byte(modelLine+"keep: ["+strings.Repeat("x, ", 1000)+"]"))
	if text := fmt.Sprint(err); strings.Count(text, "\n") != maxFaults || !strings.HasSuffix(text, "and 950 more problems") {
		t.Errorf("got %v", err)
	}
}
