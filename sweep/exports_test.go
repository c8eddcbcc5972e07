package sweep_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

// export writes a model as a user's tool would: every sort of number follows a and b, zeros are left
// out, and the order is the seed's.
func export(a, b float64, seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	shuffled := func(separator string, parts ...string) string {
		random.Shuffle(len(parts), func(i, k int) { parts[i], parts[k] = parts[k], parts[i] })
		return strings.Join(parts, separator)
	}
	term := func(coefficient float64, name string) string {
		if coefficient == 0 {
			return ""
		}
		return fmt.Sprintf("%+.15g %s", coefficient, name)
	}
	return "Minimize\n cost: " + shuffled(" ", term(10*a+b, "x"), term(25, "y"), term(40-b, "z"), term(100*(a-1), "ONE_VAR_CONSTANT")) + fmt.Sprintf(" %+g", 3*b) +
		"\nSubject To\n " + shuffled("\n ",
		"need: "+shuffled(" ", "+x", "+y", "+z")+fmt.Sprintf(" = %.15g", 50+10*b),
		"dirt: "+shuffled(" ", term(2*a, "x"), term(b-1, "y"), "+0.1 z")+" <= 70",
		fmt.Sprintf("band: %.15g <= y + z <= %.15g", 2*a, 90+b)) +
		fmt.Sprintf("\nBounds\n %.15g <= z <= 80\n y <= %.15g\n", a, 30/2*b) + strings.Repeat(" ONE_VAR_CONSTANT = 1\n", min(1, len(term(a-1, "")))) + "End\n"
}

func exportedStudy(t *testing.T, study string, more map[string]string) string {
	files := map[string]string{
		"base.lp": export(1, 1, 0), "a3.lp": export(3, 1, 1), "b2.lp": export(1, 2, 2), "b4.lp": export(1, 4, 3), "check.lp": export(1.7, 2.5, 4),
		"study.yaml": "model: {kind: file, path: base.lp}\n" + study,
	}
	maps.Copy(files, more)
	return sweeptest.Write(t, files)
}

const byFiles = `scenarios:
  design: lhs
  samples: 6
  vary:
    a: {files: {3: a3.lp, 1: base.lp}, uniform: [1, 3]}
    b: {files: {1: base.lp, 2: b2.lp, 4: b4.lp}, uniform: [1, 4]}
  verify: [{path: check.lp, a: 1.7, b: 2.5}]
`

func TestParametersGivenByFilesAgreeWithExports(t *testing.T) {
	for _, analysis := range []string{
		"{kind: solve}",
		"{kind: frontier, objectives: [{minimize: cost}, {minimize: dirt}], points: 3}",
		"{kind: weights, draws: 5, terms: [cost, dirt]}",
		"{kind: bilevel, leader: {minimize: dirt, choose: {toll: {values: [0, 9]}}}, follower: {minimize: cost + toll * dirt}}",
	} {
		out := sweeptest.Run(t, exportedStudy(t, byFiles+"analysis: "+analysis, nil), fast)
		if len(out.Warnings) > 0 || len(out.Inputs) != 5 {
			t.Errorf("the warnings are %q, and the inputs %v", out.Warnings, out.Inputs)
		}
		for scenario := range 6 {
			rows := where(out.Table("results"), "scenario", scenario)
			direct := writeStudy(t, export(rows[0].Number("a"), rows[0].Number("b"), 9), "analysis: "+analysis)
			expectRows(t, rows, only(sweeptest.Run(t, direct, plain).Table("results"), "status", "objective")...)
		}
	}
	moved := sweeptest.Load(t, exportedStudy(t, byFiles, nil), fast).Describe().Moved
	if want := (sweep.Moved{Parameter: "b", Costs: 2, Bounds: 1, RightHandSides: 2, Coefficients: 1, Constants: 1}); len(moved) != 2 || moved[1] != want {
		t.Errorf("the parameters move %+v", moved)
	}
}

func TestRatiosMultiplyDifferencesWhateverTheirOrder(t *testing.T) {
	priced := func(cost float64) string { return fmt.Sprintf("min\n cost: %g x\nst\n need: x >= 1\nend\n", cost) }
	files := map[string]string{"base.lp": priced(10), "heat.lp": priced(20), "price.lp": priced(16), "check.lp": priced(13 * 1.5)}
	const study = `scenarios:
  vary:
    markup: {target: "cost[x]", mode: add, values: [100]}
    heat: {files: {1: base.lp, 2: heat.lp}, %s values: [1.25]}
    price: {files: {10: base.lp, 16: price.lp}, values: [12]}
  verify: [{path: check.lp, heat: 1.5, price: 13}]
`
	expectRows(t, sweeptest.Run(t, exportedStudy(t, fmt.Sprintf(study, "mode: scale,"), files), fast).Table("results"), withObjectives(115)...)
	expectRefusal(t, exportedStudy(t, fmt.Sprintf(study, ""), files), "is not linear", "cost[x] is 19.5", "predict 18", "heat and price", "mode: scale", "design: files")
}

func TestALeaderChoosesAParameterGivenByFiles(t *testing.T) {
	path := exportedStudy(t, "analysis: {kind: bilevel, leader: {maximize: cost, choose: {a: {files: {1: base.lp, 3: a3.lp}, values: [1, 1.5, 2, 3]}}}}", nil)
	var want []row
	for _, a := range []float64{1, 1.5, 2, 3} {
		want = append(want, only(runStudy(t, export(a, 1, 5), "").Table("results"), "objective")...)
	}
	out := sweeptest.Run(t, path, fast)
	expectRows(t, out.Table("results"), want...)
	expectText(t, out.Warnings, "linearity is assumed")
}

// Pyomo's MPS files have a row to hold the constant's variable, and neither where the constant is 0.
func TestAConstantsRowMayBeMissingFromAnExport(t *testing.T) {
	for _, base := range []string{"without.lp", "with.lp"} {
		path := sweeptest.Write(t, map[string]string{
			"without.lp": "min\n cost: 2 x\nst\n d: x >= 3\nend\n",
			"with.lp":    "min\n cost: 100 ONE_VAR_CONSTANT + 2 x\nst\n c_e_ONE_VAR_CONSTANT: ONE_VAR_CONSTANT = 1\n d: x >= 3\nend\n",
			"study.yaml": "model: {kind: file, path: " + base + "}\nscenarios: {vary: {k: {files: {0: without.lp, 1: with.lp}, values: [0, 0.25, 1]}}}",
		})
		expectRows(t, sweeptest.Run(t, path, fast).Table("results"), row{"objective": 6}, row{"objective": 31}, row{"objective": 106})
	}
}

func TestBadExportsAreRefused(t *testing.T) {
	a3 := func(old, changed string) map[string]string {
		return map[string]string{"a3.lp": strings.ReplaceAll(export(3, 1, 1), old, changed)}
	}
	for name, c := range map[string]struct {
		old, changed string
		files        map[string]string
		want         []string
	}{
		"outside":          {"uniform: [1, 3]", "uniform: [1, 3.5]", nil, []string{"study.yaml:6", "a = 3.5 is outside", "1 to 3"}},
		"draws outside":    {"uniform: [1, 3]", "normal: [2, 9]", nil, []string{"outside", "`bounds`"}},
		"verify outside":   {"a: 1.7", "a: 4", nil, []string{"study.yaml:8", "outside"}},
		"left out":         {"a: 1.7, ", "", nil, []string{"is not linear", "check.lp"}},
		"unknown name":     {"a: 1.7", "aa: 1.7", nil, []string{`did you mean "a"`}},
		"just off":         {"a: 1.7", "a: 1.70001", nil, []string{"is not linear"}},
		"one file":         {"3: a3.lp, ", "", nil, []string{"two or more"}},
		"no number":        {"3: a3.lp", "high: a3.lp", nil, []string{`"high" is not a number`}},
		"twice":            {"3: a3.lp", "1.0: a3.lp", nil, []string{"two files"}},
		"missing":          {"a3.lp", "a4.lp", nil, []string{"study.yaml:6", "does not exist"}},
		"with a target":    {"uniform: [1, 3]", `uniform: [1, 3], target: "cost[x]"`, nil, []string{"not both"}},
		"no ratio":         {"uniform: [1, 4]", "uniform: [1, 4], mode: scale", nil, []string{"coef[dirt,y] is 0"}},
		"other row":        {"", "", a3("band:", "bend:"), []string{"a3.lp", `lacks the row "band"`}},
		"another variable": {"", "", a3("End", " w <= 1\nEnd"), []string{`has the variable "w"`}},
		"integer":          {"", "", a3("End", "General\n x\nEnd"), []string{`"x" is an integer`}},
		"sense":            {"", "", a3("Minimize", "Maximize"), []string{"sense"}},
		"no bound":         {"", "", a3("<= 80", "<= 1e30"), []string{"upper[z] is 80"}},
		"damaged":          {"", "", a3("End", ""), []string{"a3.lp:", "cut short"}},
	} {
		t.Run(name, func(t *testing.T) {
			expectRefusal(t, exportedStudy(t, strings.Replace(byFiles, c.old, c.changed, 1), c.files), c.want...)
		})
	}
	for _, loose := range []string{"a: 1.70001, tolerance: 1e-4, b: 2.5}]", "a: 1.70001, b: 2.5}]\n  tolerance: 1e-4"} {
		sweeptest.Load(t, exportedStudy(t, strings.Replace(byFiles, "a: 1.7, b: 2.5}]", loose, 1), nil), fast)
	}
	expectText(t, warningsOf(t, exportedStudy(t, strings.Replace(byFiles, "check.lp, a: 1.7, b: 2.5", "b2.lp, b: 2", 1), nil)), "linear in a, b")
	expectText(t, warningsOf(t, exportedStudy(t, "scenarios: {vary: {a: {files: {1: base.lp, 2: base.lp}, values: [1, 2]}}}", nil)), "a changes nothing")
}

func TestOSeMOSYSFollowsItsExports(t *testing.T) {
	expectRows(t, runCase(t, "real-parameters").Table("results"), expected(t, "real-parameters/expected-results.csv")...)
	expectRefusal(t, caseFile(t, "real-parameters/refused.yaml"), "is not linear", "rate-0.065.lp.gz")
}

func TestAFileForEachScenario(t *testing.T) {
	files := map[string]string{"study.yaml": "model: {kind: file}\nscenarios: {design: files, path: run*.lp}\nmeasures: {all: sum(*)}\n" + `set: {"cost[y]": 20}`}
	var want []row
	for i := range 12 {
		name, lp := fmt.Sprintf("run%d.lp", i), export(1+float64(i)/6, 2, uint64(i))
		switch i {
		case 5:
			lp = "Minimize\n total: 7 w + y\nSubject To\n other: w + y >= 2.5\nGeneral\n w\nEnd\n"
		case 7:
			lp = "NAME m\nROWS\n N cost\n N extra\n G r\nCOLUMNS\n y cost 1 r 1\n y extra 3\nRHS\n b r 2\nENDATA\n"
		}
		alone := runStudy(t, lp, "measures: {all: sum(*)}\n"+`set: {"cost[y]": 20}`).Table("results")[0]
		files[name], want = lp, append(want, row{"label": name, "objective": alone["objective"], "all": alone["all"], "extra": null})
	}
	want[7]["extra"] = 6
	path := sweeptest.Write(t, files)
	for _, options := range []sweep.Options{fast, plain} {
		expectRows(t, sweeptest.Run(t, path, options).Table("results"), want...)
	}

	study := sweeptest.Load(t, path, fast)
	if size := len(study.Bundle()); size > 2500 || len(study.Identity().Inputs) != 12 {
		t.Errorf("the bundle has %d bytes, and the inputs are %v", size, study.Identity().Inputs)
	}
	var orders []string
	for _, scenario := range []int64{2, 3, 11} {
		problem, err := study.Problem(t.Context(), scenario, 0)
		if err != nil {
			t.Fatal(err)
		}
		var order []any
		for _, r := range problem.Rows {
			for _, term := range r.Terms {
				order = append(order, r.Name, term.Var, problem.Variables[term.Var].Name)
			}
		}
		if orders = append(orders, fmt.Sprint(order)); orders[0] != orders[len(orders)-1] {
			t.Errorf("files of one structure keep different orders, so no basis carries over:\n%s", strings.Join(orders, "\n"))
		}
	}
	if err := os.WriteFile(filepath.Join(filepath.Dir(path), "run3.lp"), []byte(power), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := study.Problem(t.Context(), 3, 0)
	expectText(t, err, "run3.lp has changed")
	expectRefusal(t, path, "no variable \"y\"", "run3.lp")
}

func TestFilesKeepAnotherDesign(t *testing.T) {
	const study = "model: {kind: file}\nscenarios:\n  files: '*.lp'\n  vary: {a: {values: [1, 2]}, name: {values: [low, high]}}\n"
	files := map[string]string{"study.yaml": study}
	for i := range 4 {
		files[fmt.Sprint(i, ".lp")] = strings.ReplaceAll(power, "= 100", fmt.Sprint("= ", 10+i))
	}
	out := sweeptest.Run(t, sweeptest.Write(t, files), fast)
	expectRows(t, out.Table("results"), row{"a": 1, "name": "low", "objective": 150}, row{"objective": 165}, row{"objective": 180}, row{"a": 2, "name": "high", "objective": 195})
	if len(out.Warnings) > 0 {
		t.Errorf("the warnings are %q", out.Warnings)
	}

	files["study.yaml"] = "model: {kind: file}\nscenarios: {design: files, path: '[01].lp', cross: {k: {target: 'cost[*]', mode: scale, values: [1, 2]}}}"
	expectRows(t, sweeptest.Run(t, sweeptest.Write(t, files), fast).Table("results"), withObjectives(150, 300, 165, 330)...)

	files["study.yaml"], files["2.lp"] = study, strings.Replace(power, "Minimize", "Maximize", 1)
	expectRefusal(t, sweeptest.Write(t, files), "2.lp", "other sense")
	files["2.lp"] = "Minimize\n x +\n"
	expectRefusal(t, sweeptest.Write(t, files), "2.lp:2")
	delete(files, "2.lp")
	expectRefusal(t, sweeptest.Write(t, files), "matches 3 files", "4 scenarios")
	expectRefusal(t, sweeptest.Write(t, map[string]string{"study.yaml": study}), "study.yaml:3", "no model file matches")
}
