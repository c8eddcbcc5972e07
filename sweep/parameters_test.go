package sweep_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

// power's optimum is 30 of gas and 70 of coal, for 2310.
const power = `Minimize
 cost: 42 gas_2030 + 15 coal_2030 + 90 wind_2030
Subject To
 demand: gas_2030 + coal_2030 + wind_2030 = 100
Bounds
 coal_2030 <= 70
End
`

const co2 = "measures: {co2: 0.4 gas_2030 + 0.9 coal_2030}\n"

func withObjectives(values ...any) (rows []row) {
	for _, value := range values {
		rows = append(rows, row{"objective": value})
	}
	return rows
}

// exampleStudy writes a study on the tables of a shipped example.
func exampleStudy(t *testing.T, kind, study string) string {
	model := fmt.Sprintf("model: {kind: %s, path: %q}\n", kind, filepath.Join(testenv.Root(), "examples", kind, "tables"))
	return sweeptest.Write(t, map[string]string{"study.yaml": model + study})
}

func warningsOf(t *testing.T, path string) string {
	t.Helper()
	return strings.Join(sweeptest.Load(t, path, fast).Warnings(), "\n")
}

func TestANumberThatTwoTargetsMatchChangesOnce(t *testing.T) {
	for entry, want := range map[string]int{
		`["cost[coal_*]", "cost[*_2030]"], mode: scale, values: [2]`:                         4620,
		`["cost[coal_2030]", "coef[cost,coal_2030]"], mode: add, values: [1]`:                2380,
		`["rhs[demand]", "rhs[d*]"], mode: scale, values: [2]`:                               6510,
		`["upper[coal_2030]", "upper[*]"], mode: add, values: [10]`:                          2040,
		`["coef[demand,gas_2030]", "coef[*,gas*]", "coef[d*,g*]"], mode: scale, values: [2]`: 1680,
	} {
		expectRows(t, runStudy(t, power, "scenarios: {vary: {p: {target: "+entry+"}}}").Table("results"), withObjectives(want)...)
	}
}

func TestACellThatTwoTargetsMatchChangesOnce(t *testing.T) {
	costs := func(targets string) (terms string) {
		path := exampleStudy(t, "hazwaste", "set: {tax: 10}\nanalysis: {kind: solve, minimize: firm_cost}\nscenarios: {vary: {p: {mode: scale, values: [2], target: "+targets+"}}}")
		problem, err := sweeptest.Load(t, path, fast).Problem(t.Context(), 0, 0)
		if err != nil {
			t.Fatal(err)
		}
		return fmt.Sprint(problem.Measures[len(problem.Measures)-1].Expr)
	}
	want := costs(`["facilities[*].setup_cost", tax]`)
	if costs(`["facilities[*].setup_cost", "facilities[*].setup*", tax, "tax[*]", tax]`) != want || costs(`[tax]`) == want {
		t.Error("overlapping targets give other costs than one target does")
	}
}

func TestWildcardsPassOverWhatCarriesAConstant(t *testing.T) {
	const scaled = `scenarios: {vary: {p: {target: ["upper[*]", "rhs[*]", "cost[*]"], mode: scale, values: [0.5]}}}`
	for name, parts := range map[string][3]string{
		"Pyomo":        {"1000 ONE_VAR_CONSTANT", "", "1 <= ONE_VAR_CONSTANT <= 1"},
		"older Pyomo":  {"1000 ONE_VAR_CONSTANT", "c_e_ONE_VAR_CONSTANT: ONE_VAR_CONSTANT = 1", ""},
		"PyPSA":        {"-1 objective_constant#7", "", "objective_constant#7 = -1000"},
		"PyPSA, plain": {"-1 x7", "", "x7 = -1000"},
		"ours":         {"1000 constant", "", "constant = 1"},
	} {
		t.Run(name, func(t *testing.T) {
			lp := fmt.Sprintf("min\n cost: %s + 2 y\ns.t.\n need: y >= 5\n %s\nbounds\n y <= 10\n %s\nend\n", parts[0], parts[1], parts[2])
			expectRows(t, runStudy(t, lp, scaled+"\nmeasures: {all: sum(*)}").Table("results"), row{"objective": 1002.5, "all": 2.5})
		})
	}
	const ours = "min\n cost: 1000 constant + 2 y\ns.t.\n need: y + constant >= 5\nbounds\n %s\nend\n"
	expectRows(t, runStudy(t, fmt.Sprintf(ours, "constant = 1"), `set: {"cost[constant]": 7}`).Table("results"), withObjectives(15)...)
	expectRows(t, runStudy(t, fmt.Sprintf(ours, "constant <= 1"), `set: {"cost[c*]": 1}`).Table("results"), withObjectives(9)...)
}

func TestDeadParametersAreNamed(t *testing.T) {
	for vary, want := range map[string]string{
		`a: {target: "cost[coal_2030]", values: [5, 40]}, b: {target: "cost[c*]", values: [14, 16]}`:                    "a changes nothing|overwritten by b",
		`a: {target: "lower[wind_2030]", mode: scale, values: [1, 2]}`:                                                  "a changes nothing|zero",
		`a: {target: "upper[gas_2030]", mode: add, values: [1, 2]}`:                                                     "a changes nothing|infinite",
		`a: {target: ["upper[gas_2030]", "lower[*]"], mode: scale, values: [1, 2]}`:                                     "zero|infinite",
		`a: {target: "cost[*]", values: [5, 40]}, b: {target: "cost[c*]", values: [14, 16]}`:                            "",
		`a: {target: "cost[c*]", values: [5, 40]}, b: {target: "cost[c*]", mode: scale, values: [0, 1]}`:                "",
		`a: {target: "lower[wind_2030]", values: [0, 5]}, b: {target: "lower[wind_2030]", mode: scale, values: [1, 2]}`: "",
		`a: {target: "upper[*]", mode: scale, values: [1, 2]}`:                                                          "",
	} {
		out := runStudy(t, power, "scenarios: {vary: {"+vary+"}}")
		if expectText(t, out.Warnings, strings.Split(want, "|")...); (want == "") != (len(out.Warnings) == 0) || len(out.Warnings) > 1 {
			t.Errorf("%s: the warnings are %q", vary, out.Warnings)
		}
	}
	expectText(t, warningsOf(t, writeStudy(t, power, `set: {"cost[coal_2030]": 0}`+"\n"+`scenarios: {vary: {a: {target: "cost[c*]", mode: scale, values: [1, 2]}}}`)), "zero")
	expectText(t, warningsOf(t, exampleStudy(t, "hazwaste", `set: {fee: 0}
scenarios:
  vary:
    a: {target: fee, mode: scale, values: [1, 2]}
    b: {target: damage, values: [1, 2]}
    damage: {values: [3, 4]}`)), "a changes nothing", "b changes nothing", "overwritten by damage")
}

func TestFirmsThatBuildForNothingAreWarnedOf(t *testing.T) {
	const game = "analysis: {kind: bilevel, leader: {minimize: social_cost, choose: {tax: {values: [0, 5]}}}, follower: {minimize: firm_cost}}"
	for study, warns := range map[string]bool{"set: {plan: none}\n" + game: true, "set: {plan: paper}\n" + game: false, "set: {plan: none}": false} {
		if got := warningsOf(t, exampleStudy(t, "hazwaste", study)); strings.Contains(got, "for nothing") != warns {
			t.Errorf("%s: the warnings are %q", study, got)
		}
	}
}

func TestNamedNumbers(t *testing.T) {
	const taxed = "analysis: {kind: solve, minimize: cost + tax * co2}\n"
	for study, want := range map[string][]row{
		taxed + "scenarios: {vary: {tax: {values: [0, 60, 130]}}}":                                                   withObjectives(2310, 6600, 9000),
		taxed + "set: {tax: 60}":                                                                                     withObjectives(6600),
		taxed + "set: {tax: 65}\nscenarios: {vary: {k: {target: tax, mode: scale, values: [0, 2]}}}":                 withObjectives(2310, 9000),
		"constraints: [co2 <= cap]\nscenarios: {vary: {cap: {values: [100, 40, 0]}}}":                                withObjectives(2310, 4200, 9000),
		"constraints: [coal_2030 / n <= 5]\nset: {n: 4}":                                                             withObjectives(3660),
		`constraints: [coal_2030 <= p]` + "\n" + `scenarios: {vary: {p: {target: "cost[coal_2030]", values: [10]}}}`: withObjectives(3880),
	} {
		for _, options := range []sweep.Options{fast, plain} {
			expectRows(t, sweeptest.Run(t, writeStudy(t, power, co2+study), options).Table("results"), want...)
		}
	}
	for study, want := range map[string][]string{
		"set: {tax: 1}": {"study.yaml:3", "no address", "no expression has tax"},
		"set: {demand: 1}\nconstraints: [co2 <= demand]":                  {"means the row"},
		taxed + "set: {txa: 1}":                                           {`did you mean "txa"`},
		taxed + "scenarios: {vary: {tax: {values: [low, high]}}}":         {"tax is text"},
		taxed + "scenarios: {vary: {tax: {mode: scale, values: [1, 2]}}}": {"has no value for mode scale"},
		"set: {n: 0}\nconstraints: [co2 / n <= 1]":                        {"by zero"},
	} {
		expectRefusal(t, writeStudy(t, power, co2+study), want...)
	}
}

func TestASettingIsANumberUnlessAnotherParameterChangesIt(t *testing.T) {
	const study = "set: {tax: 7}\nmeasures: {doubled: 2 tax}\n"
	problem, err := sweeptest.Load(t, exampleStudy(t, "hazwaste", study), fast).Problem(t.Context(), 0, 0)
	if err != nil || problem.Measures[len(problem.Measures)-2].Expr.Constant != 14 {
		t.Errorf("twice the tax is not 14: %v", err)
	}
	expectRefusal(t, exampleStudy(t, "hazwaste", study+"scenarios: {vary: {tax: {mode: scale, values: [1, 2]}}}"), `"tax" is no variable`)
}

func TestNamedNumbersInEveryAnalysis(t *testing.T) {
	for _, analysis := range []string{
		"{kind: frontier, objectives: [{minimize: cost + %[1]s * co2}, {minimize: co2}], points: exact}",
		"{kind: frontier, objectives: [{minimize: cost + %[1]s * co2}, {minimize: co2}], points: 4}",
		"{kind: weights, draws: 20, terms: [cost, %[1]s * co2]}",
		"{kind: bilevel, leader: {maximize: (toll - %[1]s) * co2, choose: {toll: {range: {from: 0, to: 150, step: 10}}}}, follower: {minimize: cost + toll * co2}}",
	} {
		named := runStudy(t, power, co2+"scenarios: {vary: {tax: {values: [10, 70]}}}\nanalysis: "+fmt.Sprintf(analysis, "tax")).Table("results")
		for scenario, tax := range []string{"10", "70"} {
			written := sweeptest.Run(t, writeStudy(t, power, co2+"analysis: "+fmt.Sprintf(analysis, tax)), plain).Table("results")
			expectRows(t, where(named, "scenario", scenario), only(written, "status", "objective")...)
		}
	}
}

func TestSumsRatiosAndProducts(t *testing.T) {
	out := runStudy(t, strings.ReplaceAll(power, "wind_2030", "kg/t"), `measures:
  supply: 'sum("*_2030")'
  both: sum(g*, *_2030) + sum("c*", "co*")
  part: coal_2030/supply
  product: (gas_2030 + 1) * coal_2030 / 2
  undefined: cost / kg/t
  nested: 1 / (1 / kg/t)
  cancelled: 1 / (0.1 gas_2030 + 0.2 gas_2030 - 0.3 gas_2030)
constraints: [sum(c*) <= sum(*)/2]
`)
	expectRows(t, out.Table("results"), row{"supply": 100, "both": 150, "part": 0.5, "product": 1275, "undefined": null, "nested": null, "cancelled": null})
	named := runStudy(t, strings.ReplaceAll(power, "gas_2030", "sum(a)"), "measures: {m: 2 sum(a)}")
	expectRows(t, named.Table("results"), row{"m": 60})
	long := strings.Repeat("2 gas_2030 + ", 3000)
	for study, want := range map[string][]string{
		"measures: {m: sum(oil*)}":                              {"study.yaml:2", "matches no variable"},
		"analysis: {kind: solve, minimize: cost / demand}":      {"not linear", "divides"},
		"constraints: [" + long + "gas_2030 * cost <= 1]":       {"multiplies gas_2030 by cost"},
		"measures: {m: " + long + "gas_2030 7 + " + long + "1}": {"operator is missing", "character 39010"},
	} {
		path := writeStudy(t, power, study)
		expectRefusal(t, path, want...)
		if _, err := sweep.Load(t.Context(), path, sweep.Options{Kinds: builtin.Kinds()}); len(err.Error()) > 600 {
			t.Errorf("an error of %d bytes: %.200s", len(err.Error()), err)
		}
	}
}

func TestARatioIsTradedOff(t *testing.T) {
	out := runStudy(t, power, `measures: {co2: 0.4 gas_2030 + 0.9 coal_2030, per_tonne: cost / co2}
analysis:
  kind: bilevel
  leader: {minimize: co2, choose: {toll: {values: [0, 60, 130]}}}
  follower: {minimize: cost + toll * co2}
  tradeoff: [{minimize: cost}, {maximize: per_tonne}]`)
	expectRows(t, out.Table("results"), row{"per_tonne": 30.8}, row{"per_tonne": 105}, row{"per_tonne": null})
	expectSet(t, out.Table("frontier"), []row{{"cost": 2310}, {"cost": 4200}}, 1e-9)
}

func TestAnUnboundedPointNamesItsRay(t *testing.T) {
	const lp = "Minimize\n cost: 10 build - 8 salvage + other\nSubject To\n s: salvage - build <= 0\n need: build >= 5\n spare: idle - other >= 0\n%sEnd\n"
	for _, integers := range []string{"", "General\n build\n"} {
		path := writeStudy(t, fmt.Sprintf(lp, integers), `scenarios: {vary: {capex: {target: "cost[build]", mode: scale, values: [0.5, 1]}}}`)
		expectRows(t, sweeptest.Run(t, path, fast).Table("results"),
			row{"status": "unbounded", "message": "the objective can be improved without limit; it runs away along build (+1), salvage (+1)"}, row{"objective": 10})
		for scenario, unbounded := range []bool{true, false} {
			if found, err := sweeptest.Load(t, path, fast).Ray(t.Context(), int64(scenario), 0); err != nil || (found != nil) != unbounded {
				t.Errorf("scenario %d: %+v, %v", scenario, found, err)
			}
		}
	}
	for _, analysis := range []string{
		"{kind: frontier, objectives: [{minimize: cost}, {maximize: idle}], points: 2}",
		"{kind: bilevel, leader: {maximize: idle, choose: {build: {values: [5]}}}}",
	} {
		path := writeStudy(t, fmt.Sprintf(lp, ""), "analysis: "+analysis)
		expectText(t, sweeptest.Run(t, path, fast).Table("results")[0]["message"], "runs away along idle (+1)")
		if found, err := sweeptest.Load(t, path, fast).Ray(t.Context(), 0, 0); err != nil || found == nil || found.Goal != "idle" {
			t.Errorf("%s: %+v, %v", analysis, found, err)
		}
	}
}
