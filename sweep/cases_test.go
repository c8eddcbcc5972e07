package sweep_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"sort"
	"strconv"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/sweep"
)

// These tests run the reference studies as they are, against answers that are published or independently computed.

func caseFile(t *testing.T, name string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("the reference studies are not part of a short run")
	}
	return testenv.Shared(t, "cases/"+name)
}

func readCase(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(caseFile(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func runCase(t *testing.T, name string) sweeptest.Outcome {
	t.Helper()
	out := sweeptest.Run(t, caseFile(t, name+"/study.yaml"), fast)
	t.Logf("%d points, %d solver calls", out.Points, out.SolverCalls)
	return out
}

// runEdited runs a reference study with some of its text replaced.
func runEdited(t *testing.T, name string, oldAndNew ...string) sweeptest.Outcome {
	t.Helper()
	text := strings.NewReplacer(append(oldAndNew, "path: ", "path: "+caseFile(t, name)+"/")...).Replace(readCase(t, name+"/study.yaml"))
	return sweeptest.Run(t, sweeptest.Write(t, map[string]string{"study.yaml": text}), fast)
}

func expected(t *testing.T, name string) (rows []row) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(readCase(t, name))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		r := row{}
		for i, text := range record {
			if number, err := strconv.ParseFloat(text, 64); err == nil {
				r[records[0][i]] = number
			} else {
				r[records[0][i]] = text
			}
		}
		rows = append(rows, r)
	}
	return rows
}

func decodeCase(t *testing.T, name string, into any) {
	t.Helper()
	if err := json.Unmarshal([]byte(readCase(t, name)), into); err != nil {
		t.Fatal(err)
	}
}

func TestKnapsackFronts(t *testing.T) {
	for name, solvesPerPoint := range map[string]float64{"2kp50": 2, "2kp100": 2, "3kp40": 3, "4kp50": 8, "2kp250": 2} {
		t.Run(name, func(t *testing.T) {
			if name == "2kp250" {
				testenv.Long(t)
			}
			out, want := runCase(t, "knapsack-"+name), expected(t, "knapsack-"+name+"/expected-frontier.csv")
			expectSet(t, out.Table("frontier"), want, 0)
			if f := out.Frontiers[0]; !f.Complete || !*out.FrontiersComplete || f.Hypervolume == nil {
				t.Errorf("the manifest says %+v", f)
			}
			if float64(out.SolverCalls) > solvesPerPoint*float64(len(want)) {
				t.Errorf("%d solves for %d points", out.SolverCalls, len(want))
			}
		})
	}
}

func TestEnergyFrontier(t *testing.T) {
	out := runCase(t, "energy-three-objectives")
	expectSet(t, out.Table("frontier"), expected(t, "energy-three-objectives/expected-frontier.csv"), 1e-6)
	if out.Points != 100 {
		t.Errorf("%d rows for 100 levels", out.Points)
	}
}

func TestMooreAndBard(t *testing.T) {
	expectRows(t, runCase(t, "bilevel-moore-bard").Table("best"), expected(t, "bilevel-moore-bard/expected-best.csv")...)
}

func TestTolls(t *testing.T) {
	for _, want := range expected(t, "bilevel-tolls/expected.csv") {
		best := runEdited(t, "bilevel-tolls", "optimistic", want["ties"].(string)).Table("best")
		if len(best) != int(want.Number("best_rows")) || len(where(best, "objective", want["objective"])) != len(best) {
			t.Errorf("want %v, got %d rows like %v", want, len(best), best[0])
		}
	}
}

func TestSolverTraps(t *testing.T) {
	for _, want := range expected(t, "solver-traps/expected.csv") {
		study := fmt.Sprintf("model: {kind: file, path: %q}\nanalysis: {kind: solve}", caseFile(t, "solver-traps/"+want["file"].(string)))
		for _, options := range []sweep.Options{{Audit: 1}, {Audit: 1, Plain: true}} {
			out := sweeptest.Run(t, sweeptest.Write(t, map[string]string{"study.yaml": study}), options)
			expectRows(t, out.Table("results"), only([]row{want}, "status", "objective")...)
			expectCleanAudit(t, out)
		}
	}
}

func TestSinglePointCases(t *testing.T) {
	for name, tolerance := range map[string]float64{"pet-estimate": 5e-5, "iswm-two-cities": 1e-6, "hazwaste-central": 1e-6} {
		t.Run(name, func(t *testing.T) {
			if name == "hazwaste-central" {
				testenv.Long(t)
			}
			expectSet(t, runCase(t, name).Table("results"), expected(t, name+"/expected-results.csv"), tolerance)
		})
	}
}

// withVariables adds each solution's variables to its row, and zeros for the given ones that it lacks.
func withVariables(out sweeptest.Outcome, like row) []row {
	rows := out.Table("solutions")
	for _, r := range rows {
		for name := range like {
			if r[name] == nil {
				r[name] = 0.0
			}
		}
	}
	for _, v := range out.Table("variables") {
		where(where(rows, "scenario", v["scenario"]), "solution", v["solution"])[0][v["name"].(string)] = v["value"]
	}
	return rows
}

func TestPETSolutions(t *testing.T) {
	for name, shareError := range map[string]float64{"pet-filament": 0.05, "pet-all-applications": 0.003} {
		t.Run(name, func(t *testing.T) {
			want := expected(t, name+"/expected-solutions.csv")
			got := withVariables(runCase(t, name), want[0])
			if name == "pet-all-applications" && len(got) != len(want) {
				t.Errorf("%d solutions, want %d", len(got), len(want))
			}
			for _, wanted := range want {
				share := 0.0
				for _, r := range got {
					matches := name == "pet-filament" || r["application"] == wanted["application"]
					for column, value := range wanted {
						matches = matches && (column == "share" || column == "application" || same(r[column], value, 1e-6))
					}
					if matches {
						share += r.Number("share")
					}
				}
				if math.Abs(share-wanted.Number("share")) > shareError || (share == 0 && name == "pet-all-applications") {
					t.Errorf("share %g for %v", share, wanted)
				}
			}
		})
	}
}

func TestHazardousWastePrices(t *testing.T) {
	got, want := runCase(t, "hazwaste-prices").Table("results"), expected(t, "hazwaste-prices/expected-results.csv")
	expectSet(t, got, only(want, "plan", "offsite_price", "tax", "firm_cost"), 1e-6)
	expectSet(t, got, want, 1e-5)
}

func TestRegionalNetwork(t *testing.T) {
	var want struct {
		Economic      float64 `json:"least_economic_cost"`
		Environmental float64 `json:"least_environmental_cost"`
		Frontier      []row
	}
	decodeCase(t, "iswm-region/expected.json", &want)
	out := runCase(t, "iswm-region")
	expectRows(t, out.Table("results"), only(want.Frontier, "economic_cost")...)
	if payoff := out.Frontiers[0].Payoff; !same(payoff[0][0], want.Economic, 1e-6) || !same(payoff[1][1], want.Environmental, 1e-6) {
		t.Errorf("the payoff table is %v", payoff)
	}
}

func TestUncertainNetwork(t *testing.T) {
	out := sweeptest.Run(t, caseFile(t, "iswm-uncertain/study.yaml"), sweep.Options{Audit: 40})
	expectCleanAudit(t, out)
	if out.Counts["optimal"] != 5000 || out.Tables["sensitivity"].Rows == 0 {
		t.Errorf("counts %v, tables %v", out.Counts, out.Tables)
	}
}

func TestJapaneseFrontiers(t *testing.T) {
	type curve struct {
		LeastCO2      row `json:"least_co2"`
		LeastLandfill row `json:"least_landfill"`
		Frontier      []row
	}
	var want struct {
		Treatment curve
		Both      curve `json:"treatment+recycling"`
	}
	decodeCase(t, "wio-japan/expected.json", &want)
	for points, tolerance := range map[string]float64{"exact": 1e-6, "1000": 1e-5} { // a grid's chords cut its corners
		out := runEdited(t, "wio-japan", "points: 1000", "points: "+points)
		for scenario, c := range []curve{want.Treatment, want.Both} {
			front := where(out.Table("frontier"), "scenario", scenario)
			t.Logf("points: %s gives %d rows in %d solves", points, len(front), out.SolverCalls)
			expectRows(t, []row{front[0], front[len(front)-1]}, c.LeastLandfill, c.LeastCO2)
			for _, level := range c.Frontier {
				limit := level.Number("co2_limit")
				at := sort.Search(len(front), func(i int) bool { return front[i].Number("co2") <= limit })
				a, b := front[at-1], front[at]
				share := (limit - a.Number("co2")) / (b.Number("co2") - a.Number("co2"))
				if got := a.Number("landfill_volume")*(1-share) + b.Number("landfill_volume")*share; !same(got, level["landfill_volume"], tolerance) {
					t.Errorf("points: %s gives %.2f at %v", points, got, level)
				}
			}
		}
	}
}
