package sweep_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

const supplyLP = `Minimize
 cost: 42 gen_gas + 15 gen_coal + 90 gen_wind + 200 unserved
Subject To
 demand: gen_gas + gen_coal + gen_wind + unserved = 100
 co2: 0.4 gen_gas + gen_coal <= 1000
Bounds
 gen_coal <= 70
End
`

func columnsOf(t *testing.T, o sweeptest.Outcome, table string) string {
	t.Helper()
	f, err := frame.ReadFile(o.Dir + "/" + table + ".arrow")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, column := range f.Columns {
		names = append(names, column.Name)
	}
	return strings.Join(names, " ")
}

func runTable(t *testing.T, table, study string) sweeptest.Outcome {
	t.Helper()
	return sweeptest.Run(t, sweeptest.Write(t, map[string]string{
		"model.lp": supplyLP, "s.csv": table, "study.yaml": "model: {kind: file, path: model.lp}\n" + study,
	}), fast)
}

const labelledFutures = "Label,cost[gen_gas],cost[gen_coal]\ncheap,30,10\ndear,70,25\nTotal,100,35\n"

func TestATablesLabelsReachTheResultsAndItsTotalDoesNot(t *testing.T) {
	o := runTable(t, labelledFutures, "scenarios: {design: table, path: s.csv}")
	expectRows(t, o.Table("results"), row{"objective": 1600, "label": "cheap"}, row{"objective": 3850, "label": "dear"})
	if !strings.HasSuffix(columnsOf(t, o, "results"), " label") || len(o.Warnings) != 1 || !strings.Contains(o.Warnings[0], `s.csv:4: the row "Total"`) {
		t.Errorf("got the columns %s and the warnings %q", columnsOf(t, o, "results"), o.Warnings)
	}
	o = runTable(t, labelledFutures, "measures: {label: gen_gas}\nscenarios: {design: table, path: s.csv}")
	expectRows(t, o.Table("results"), row{"label": 30, "scenario[label]": "cheap"}, row{"scenario[label]": "dear"})
}

func TestPoliciesMeetTheSameFutures(t *testing.T) {
	o := runTable(t, labelledFutures, `scenarios: {design: table, path: s.csv, cross: {future: {target: "upper[gen_coal]", values: [0, 70, -1]}}}`)
	expectRows(t, o.Table("results"),
		row{"future": 0, "vary[future]": 0, "objective": 3000, "label": "cheap"}, row{"future": 0, "objective": 1600}, row{"future": 0, "status": "infeasible"},
		row{"future": 1, "vary[future]": 0, "objective": 7000, "label": "dear"}, row{"future": 1, "objective": 3850}, row{"future": 1, "label": "dear"})
	expectRows(t, o.Table("regret"),
		row{"vary[future]": 0, "best_share": 0, "feasible_share": 1, "mean_objective": 5000, "mean_regret": (1400 + 3150) / 2.0, "worst_regret": 3150},
		row{"best_share": 1, "mean_objective": 2725, "worst_regret": 0},
		row{"best_share": 0, "feasible_share": 0, "mean_regret": null})
}

func TestEveryDesignKeyGoesWithEveryAnalysis(t *testing.T) {
	const parameters = `cross: {"upper[gen_wind]": {values: [10, 50]}}, vary: {
    price: {target: "cost[gen_*]", mode: scale, lognormal: [0, 0.3], bounds: [0.5, 2], each: true},
    "rhs[demand]": {values: [80, 120], weights: [3, 1]}}`
	for _, analysis := range []string{
		"{kind: solve}", "{kind: frontier, objectives: [{minimize: cost}, {minimize: co2}], points: 3}", "{kind: weights, draws: 5, terms: [cost, co2]}",
		"{kind: bilevel, leader: {minimize: co2, choose: {tax: {values: [0, 99]}}}, follower: {minimize: cost + tax * co2}}",
	} {
		for _, design := range []string{`random, correlate: [{between: ["price[gen_gas]", "rhs[demand]"], rank: 0.5}]`, "sobol", "morris"} {
			run := func(samples int) []row {
				o := runStudy(t, supplyLP, fmt.Sprintf("analysis: %s\nscenarios: {samples: %d, design: %s, %s}", analysis, samples, design, parameters))
				if o.Counts["optimal"] != o.Points || o.Cross.Futures*2 != o.Scenarios || len(o.Table("sensitivity")) == 0 {
					t.Errorf("%s under %s: got %v in %v", analysis, design, o.Counts, o.Cross)
				}
				return o.Table("results")
			}
			fewer, more := run(2), run(3)
			if fmt.Sprint(fewer) != fmt.Sprint(more[:len(fewer)]) {
				t.Errorf("%s under %s: more samples change the earlier results", analysis, design)
			}
		}
	}
}

func TestEachMatchHasItsOwnDraw(t *testing.T) {
	o := runStudy(t, supplyLP, `scenarios: {design: lhs, samples: 40, vary: {price: {target: ["cost[gen_*]", "cost[*gas]"], mode: scale, loguniform: [0.3, 2], each: true}}}`)
	if got := columnsOf(t, o, "results"); !strings.HasPrefix(got, "scenario price[gen_gas] price[gen_coal] price[gen_wind] point ") {
		t.Fatalf("got the columns %s", got)
	}
	for _, r := range o.Table("results") {
		other := min(42*r.Number("price[gen_gas]"), 90*r.Number("price[gen_wind]"))
		if want := 70*min(other, 15*r.Number("price[gen_coal]")) + 30*other; math.Abs(r.Number("objective")-want) > 1e-6 || r["price[gen_gas]"] == r["price[gen_wind]"] {
			t.Errorf("got %v, want the objective %v", r, want)
		}
	}
}

func TestEachMatchInAModelsTables(t *testing.T) {
	const model = "model: {kind: iswm, path: %q}\n"
	tables, err := filepath.Abs("../examples/uncertainty/tables")
	if err != nil {
		t.Fatal(err)
	}
	load := func(study string) sweeptest.Outcome {
		return sweeptest.Run(t, sweeptest.Write(t, map[string]string{"study.yaml": fmt.Sprintf(model, tables) + study}), fast)
	}
	drawn := load(`scenarios: {design: random, samples: 2, vary: {fee: {target: "facilities[*].operating_cost", uniform: [10, 90], each: true}}}`).Table("results")[1]
	set := "set:\n"
	for column, value := range drawn {
		if facility, isFee := strings.CutPrefix(column, "fee"); isFee {
			set += fmt.Sprintf("  facilities%s.operating_cost: %v\n", facility, value)
		}
	}
	if strings.Count(set, "facilities") != 6 {
		t.Fatalf("got %v", drawn)
	}
	expectRows(t, load(set).Table("results"), row{"objective": drawn["objective"]})
}

func TestKeepSelectsWhatTheFullTablesHold(t *testing.T) {
	const study = `constraints: [gen_wind >= 5]
scenarios: {vary: {"rhs[demand]": {values: [50, 100]}}}
analysis: {kind: frontier, objectives: [{minimize: cost}, {minimize: co2}], points: 4}
keep: `
	all := runStudy(t, supplyLP, study+"[variables, duals]")
	for keep, names := range map[string][]string{
		`{variables: ["gen_*l", "*gas", gen_gas]}`:  {"gen_coal", "gen_gas"},
		`{duals: demand}`:                           {"demand"},
		`{duals: ["upper[*]", "limit*", "*wind*"]}`: {"upper[gen_coal]", "limit[co2]", "gen_wind >= 5"},
	} {
		table, _, _ := strings.Cut(keep[1:], ":")
		want := slices.DeleteFunc(all.Table(table), func(r row) bool { return !slices.Contains(names, r["name"].(string)) })
		for _, name := range names {
			if !slices.ContainsFunc(want, func(r row) bool { return r["name"] == name }) {
				t.Fatalf("the full table lacks %s: %v", name, all.Table(table))
			}
		}
		some := runStudy(t, supplyLP, study+keep)
		expectRows(t, some.Table(table), want...)
		if len(some.Tables) != len(all.Tables)-1 {
			t.Errorf("%s writes %v", keep, some.Tables)
		}
	}
}

func TestPatternsThatMatchNothingAreRefused(t *testing.T) {
	for study, want := range map[string]string{
		`keep: {variables: ["gen_*", "cap_*"]}`:                                    `study.yaml:2: keep.variables: "cap_*" matches no variable`,
		`keep: {duals: [demnd]}`:                                                   `did you mean "demand"?`,
		`scenarios: {vary: {p: {target: "cost[cap_*]", values: [1], each: true}}}`: `no variable "cap_*"`,
		`scenarios: {vary: {p: {values: [1], each: true}}}`:                        `"p" is no address`,
	} {
		_, err := sweep.Load(t.Context(), writeStudy(t, supplyLP, study), sweep.Options{Kinds: builtin.Kinds()})
		if !inputerr.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", study, err, want)
		}
	}
}

func TestVeryManyParametersReachEveryTable(t *testing.T) {
	const variables = 1500
	var sum strings.Builder
	for j := range variables {
		fmt.Fprintf(&sum, " + x%d", j)
	}
	o := runStudy(t, "Minimize\n cost:"+sum.String()+"\nSubject To\n need:"+sum.String()+" >= 1\nEnd\n",
		`scenarios: {design: random, samples: 5, vary: {c: {target: "cost[*]", uniform: [1, 2], each: true}}, cross: {"rhs[need]": {values: [1, 3]}}}`)
	for _, table := range []string{"results", "solutions"} {
		for _, r := range o.Table(table) {
			least := math.Inf(1)
			for j := range variables {
				least = min(least, r.Number(fmt.Sprintf("c[x%d]", j)))
			}
			if want := least * r.Number("rhs[need]"); !same(r["cost"], want, 1e-9) {
				t.Errorf("%s, scenario %v: got the cost %v, want %v", table, r["scenario"], r["cost"], want)
			}
		}
	}
	if !strings.Contains(columnsOf(t, o, "results"), " c[x1499] rhs[need] future point ") || o.Tables["sensitivity"].Rows != 2*2*variables {
		t.Errorf("got the tables %v", o.Tables)
	}
}

func TestTextFarDownATableIsRefusedWithItsLine(t *testing.T) {
	path := sweeptest.Write(t, map[string]string{
		"model.lp": supplyLP, "s.csv": "cost[gen_gas],cost[gen_coal]\n" + strings.Repeat("30,10\n", 600) + "30,n/a\n",
		"study.yaml": "model: {kind: file, path: model.lp}\nscenarios: {design: table, path: s.csv}",
	})
	_, err := sweep.Load(t.Context(), path, sweep.Options{Kinds: builtin.Kinds()})
	if !inputerr.Is(err) || !strings.Contains(err.Error(), `needs a number, not "n/a"`) || !strings.Contains(err.Error(), `s.csv:602: column "cost[gen_coal]"`) {
		t.Errorf("got %v", err)
	}
}

func TestModelFilesAreFuturesToo(t *testing.T) {
	o := sweeptest.Run(t, sweeptest.Write(t, map[string]string{
		"run1.lp": supplyLP, "run2.lp": strings.ReplaceAll(supplyLP, "gen_gas", "gen_oil"),
		"study.yaml": `scenarios: {design: files, path: "run*.lp", cross: {"upper[gen_coal]": {values: [0, 70]}}}
model: {kind: file}
keep: {variables: [gen_oil]}`,
	}), fast)
	expectRows(t, o.Table("results"), row{"future": 0, "objective": 4200, "label": "run1.lp"}, row{"future": 0, "objective": 2310},
		row{"future": 1, "objective": 4200, "label": "run2.lp"}, row{"future": 1, "objective": 2310})
	expectRows(t, o.Table("variables"), row{"scenario": 2, "value": 100}, row{"scenario": 3, "value": 30})
	expectRows(t, o.Table("regret"), row{"worst_regret": 1890}, row{"worst_regret": 0})
}
