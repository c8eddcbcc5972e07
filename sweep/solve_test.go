package sweep_test

import (
	"reflect"
	"testing"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

// workshop's optimum is 4 chairs and 3 tables, for 27.
const workshop = `Maximize
 profit: 3 chairs + 5 tables
Subject To
 wood: chairs + 2 tables <= 10
 hours: chairs + tables <= 20
Bounds
 chairs <= 4
`

func expectRefusal(t *testing.T, path string, parts ...string) {
	t.Helper()
	_, err := sweep.Load(t.Context(), path, sweep.Options{Kinds: builtin.Kinds()})
	if !inputerr.Is(err) {
		t.Fatalf("want an input error with %q, got %v", parts, err)
	}
	expectText(t, err, parts...)
}

func TestOverrides(t *testing.T) {
	for study, objective := range map[string]float64{
		"":                                             27,
		`set: {"cost[tables]": 7}`:                     35,
		`set: {"rhs[wood]": 12}`:                       32,
		`set: {"rhs[*]": 2}`:                           6,
		`set: {"upper[chairs]": 2}`:                    26,
		`set: {"lower[tables]": 4}`:                    26,
		`set: {"coef[wood,tables]": 1}`:                50,
		`set: {"coef[*,chairs]": 2}`:                   25,
		`set: {"coef[profit,chairs]": 0}`:              25,
		`fix: {chairs: 0}`:                             25,
		`fix: {tables: 2, "*": 1}`:                     13,
		`constraints: [1 <= chairs <= 2]`:              26,
		`constraints: [wood <= 8]`:                     22,
		`constraints: [chairs = 2 tables]`:             22,
		`analysis: {kind: solve, maximize: hours - 1}`: 6,
		"measures: {both: 2 (half + 1), half: 0.5 profit}\nconstraints: [both <= 12]":         10,
		`scenarios: {design: grid, vary: {v: {target: "cost[*]", mode: scale, values: [2]}}}`: 54,
		`scenarios: {design: grid, vary: {v: {target: "rhs[wood]", mode: add, values: [2]}}}`: 32,
		`scenarios: {design: grid, vary: {"fix[chairs]": {values: [2]}}}`:                     26,
	} {
		t.Run(study, func(t *testing.T) {
			expectRows(t, runStudy(t, workshop+"End", study).Table("results"), row{"status": "optimal", "objective": objective, "gap": 0})
		})
	}
}

func TestRHSOfARangedRowMovesBothBounds(t *testing.T) {
	mps := "NAME\nROWS\n N obj\n G r\nCOLUMNS\n x obj 1 r 1\nRHS\n rhs r 2\nRANGES\n rng r 3\nENDATA\n"
	study := `model: {kind: file, path: m.mps}
set: {"rhs[r]": 10}
scenarios: {design: grid, vary: {"cost[x]": {values: [1, -1]}}}`
	out := sweeptest.Run(t, sweeptest.Write(t, map[string]string{"m.mps": mps, "study.yaml": study}), fast)
	expectRows(t, out.Table("results"), row{"objective": 10}, row{"objective": -13})
}

func TestBadStudiesAreRefusedBeforeAnyWork(t *testing.T) {
	for study, parts := range map[string][]string{
		`fix: {chair: 1}`:                                          {"study.yaml:2", `no variable "chair"`, `"chairs"`},
		`fix: {"stool*": 1}`:                                       {"no variable"},
		`set: {"rhs[wod]": 1}`:                                     {`no row "wod"`, `"wood"`},
		`set: {"cots[chairs]": 1}`:                                 {"no address", `"cost"`},
		`set: {"coef[wood]": 1}`:                                   {"a row and a variable"},
		`set: {"coef[wood,table]": 1}`:                             {`"tables"`},
		`set: {"rhs[wood]": many}`:                                 {"needs a number"},
		`measures: {m: chairs + tabels}`:                           {`"tabels"`, `"tables"`},
		`constraints: [chairs * tables <= 1]`:                      {"not linear"},
		`measures: {m: n + 1, n: m}`:                               {"defined by itself"},
		`measures: {profit: chairs}`:                               {"already has a measure"},
		`measures: {m: chairs +}`:                                  {"missing at the end"},
		`constraints: [chairs]`:                                    {"<=, >= or ="},
		`constraints: [chairs < 2]`:                                {"use <="},
		"fix: {a: 1}\nset: {'rhs[b]': 1}":                          {`"a"`, `"b"`},
		`analysis: {kind: weights, draws: 5}`:                      {"terms"},
		`analysis: {kind: weights, draws: 5, terms: ["stool[*]"]}`: {"stool[*]"},
		`analysis: {kind: weights, draws: 5, terms: [chairs], tradeoff: [{minimize: a}, {minimize: wood}]}`: {`"a"`},
		`scenarios: {design: grid, vary: {"rhs[wood]": {values: [1, lots]}}}`:                               {"lots"},
		`analysis: {kind: bilevel, leader: {maximize: chairs, choose: {table: {values: [1]}}}}`:             {"in no expression", `"tables"`},
		`analysis: {kind: bilevel, leader: {maximize: p * chairs, choose: {p: {values: [high]}}}}`:          {"is text"},
	} {
		t.Run(study, func(t *testing.T) { expectRefusal(t, writeStudy(t, workshop+"End", study), parts...) })
	}
	for study, part := range map[string]string{"{kind: fiel, path: m.lp}": `"file"`, "{kind: file, path: m.lp}": "does not exist", "{kind: wio}": "needs `path`"} {
		expectRefusal(t, sweeptest.Write(t, map[string]string{"study.yaml": "model: " + study}), "study.yaml:1", part)
	}
}

func TestAnInfeasibleScenarioSaysWhy(t *testing.T) {
	path := writeStudy(t, workshop+"End", `constraints: [tables >= 2]
scenarios: {design: grid, vary: {"fix[chairs]": {values: [5, 1]}, "rhs[wood]": {values: [4, 10]}}}`)
	out := sweeptest.Run(t, path, fast)
	results := out.Table("results")
	expectRows(t, results, row{"status": "infeasible"}, row{"status": "infeasible"}, row{"status": "infeasible", "solution": null}, row{"status": "optimal", "message": ""})
	expectText(t, results[1]["message"], "upper[chairs]", "fix[chairs]")
	want := []string{"wood", "tables >= 2", "fix[chairs]"}
	if got := out.Conflicts[2]; !reflect.DeepEqual(got.Constraints, want) || !got.Minimal || got.Scenario != 2 {
		t.Errorf("got %+v", got)
	}
	for scenario, want := range map[int64][]string{2: want, 3: {}} {
		if got, err := sweeptest.Load(t, path, fast).Explain(t.Context(), scenario, 0); err != nil || !reflect.DeepEqual(got.Constraints, want) {
			t.Errorf("scenario %d: got %+v, %v", scenario, got, err)
		}
	}
}

func TestShadowPrices(t *testing.T) {
	expectRows(t, runStudy(t, workshop+"End", "keep: [duals]").Table("duals"), row{"name": "wood", "value": 2.5}, row{"name": "upper[chairs]", "value": 0.5})
	// With the chairs held at their whole number, only the wood has a price.
	expectRows(t, runStudy(t, workshop+"General\n chairs\nEnd", "keep: [duals]").Table("duals"), row{"name": "wood", "value": 2.5})
}

func TestNamesThatCollideWithFixedColumns(t *testing.T) {
	out := runStudy(t, workshop+"End", `measures: {status: chairs, gap: tables}
scenarios: {design: grid, vary: {point: {target: "rhs[wood]", values: [10]}, profit: {target: "rhs[hours]", values: [20]}}}`)
	expectRows(t, out.Table("results"), row{
		"status": "optimal", "measure[status]": 4, "gap": 0, "measure[gap]": 3, "point": 0, "vary[point]": 10, "profit": 20, "measure[profit]": 27,
	})
	expectRows(t, out.Table("variables"), row{"solution": 0, "name": "chairs", "value": 4}, row{"name": "tables", "value": 3})
}

func TestAHugeBoundIsNoBound(t *testing.T) {
	for set, status := range map[string]string{`"lower[x]": -1e30`: "unbounded", `"rhs[steep]": -1e30, "upper[x]": 0, "upper[y]": 3`: "optimal"} {
		expectRows(t, runStudy(t, kinked+"End", "set: {"+set+"}").Table("results"), row{"status": status})
	}
}

// With its default presolve, HiGHS 1.10 calls 0.875 and 6.25 the optima.
func TestParallelIntegerAndContinuousColumns(t *testing.T) {
	p := &toy{variables: 6, upper: 3, rows: [][]float64{{-1, -2, 1, -2, 5, -1}, {2, -4, 4, 0, 3, 4}}, limits: []float64{8, 1.5}}
	path := writeStudy(t, p.lp(2, "", ""), `analysis: {kind: solve, minimize: 5 x1 - 3 x2 + 2 x3 + 2 x4 - 3 x5}
scenarios: {design: grid, vary: {"rhs[r1]": {values: [1.5, -3]}}}`)
	for _, options := range []sweep.Options{fast, plain} {
		expectRows(t, sweeptest.Run(t, path, options).Table("results"), row{"objective": -1.125}, row{"objective": 4.25})
	}
}
