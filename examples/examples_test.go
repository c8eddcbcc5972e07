package examples_test

import (
	"encoding/csv"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/examples"
	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func ecosweep(t *testing.T, args ...string) string {
	t.Helper()
	var messages strings.Builder
	command := exec.CommandContext(t.Context(), testenv.Binary(t), args...)
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		t.Fatalf("ecosweep %v: %v\n%s", args, err, &messages)
	}
	return string(output)
}

func run(t *testing.T, study string) (out string) {
	t.Helper()
	out = filepath.Join(t.TempDir(), "out")
	ecosweep(t, "run", study, "--out", out)
	return out
}

// numbers returns some columns of an output table, by rows.
func numbers(t *testing.T, out, table string, columns ...string) (rows [][]float64) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(ecosweep(t, "export", out, table))).ReadAll()
	check(t, err)
	for _, record := range records[1:] {
		row := make([]float64, len(columns))
		for i, column := range columns {
			row[i], err = strconv.ParseFloat(record[slices.Index(records[0], column)], 64)
			check(t, err)
		}
		rows = append(rows, row)
	}
	return rows
}

func wantRows(t *testing.T, got, want [][]float64) {
	t.Helper()
	near := func(a, b float64) bool { return testenv.Near(a, b, 1e-7) }
	if !slices.EqualFunc(got, want, func(a, b []float64) bool { return slices.EqualFunc(a, b, near) }) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

// TestEveryExample runs each example's main study and checks the others, which a long test runs too.
func TestEveryExample(t *testing.T) {
	all, err := examples.All()
	check(t, err)
	for _, example := range all {
		t.Run(example.Name, func(t *testing.T) {
			if _, err := fs.Stat(example.Files, "README.md"); err != nil || example.Description == "" || strings.Contains(example.Description, "{") {
				t.Errorf("want a README.md and a first comment line, got %q, %v", example.Description, err)
			}
			dir := t.TempDir()
			ecosweep(t, "init", example.Name, dir)
			studies, err := fs.Glob(example.Files, "*.yaml")
			check(t, err)
			for _, study := range studies {
				t.Run(study, func(t *testing.T) {
					if study != examples.StudyFile {
						ecosweep(t, "check", filepath.Join(dir, study))
						testenv.Long(t)
					}
					run(t, filepath.Join(dir, study))
				})
			}
		})
	}
}

// The corners follow from the sources' costs for each tonne of CO2 that they save, in rising order.
func TestOwnModelHasTheCornersOfTheMeritOrder(t *testing.T) {
	wantRows(t, numbers(t, run(t, "own-model/study.yaml"), "frontier", "cost", "co2"), [][]float64{
		{16380, 85800}, // gas alone
		{16870, 74600}, // 70 from heat pumps in summer
		{18790, 51800}, // 120 from wood, in winter
		{19650, 47400}, // 20 from the sun, for the last gas in summer
		{22840, 33650}, // 110 from heat pumps in winter
		{25564, 23090}, // 60 saved by insulation: 48 of gas and 12 of sun
		{26536, 21470}, // 27 from the sun, for heat pumps in summer
	})
}

func TestTollsEarnWhatTheReadmeSays(t *testing.T) {
	wantRows(t, numbers(t, run(t, "tolls/study.yaml"), "best", "bridge_toll", "tunnel_toll", "objective"),
		[][]float64{{4, 4, 480}, {4.5, 3.5, 480}, {5, 3, 480}})
}

func TestProjectsAgreeWithEnumeration(t *testing.T) {
	data, err := os.ReadFile("projects/model.mop")
	check(t, err)
	p, err := modelfile.Read("model.mop", data)
	check(t, err)
	var outcomes [][]float64
	for chosen := range 1 << len(p.Variables) {
		x, spent := make([]float64, len(p.Variables)), 0.0
		for _, term := range p.Rows[0].Terms {
			x[term.Var] = float64(chosen >> term.Var & 1)
			spent += term.Coef * x[term.Var]
		}
		if spent <= p.Rows[0].Upper {
			outcomes = append(outcomes, []float64{p.Measures[0].Expr.Value(x), p.Measures[1].Expr.Value(x), p.Measures[2].Expr.Value(x)})
		}
	}
	bestFirst := func(a, b []float64) int { return slices.Compare(b, a) }
	slices.SortFunc(outcomes, bestFirst)
	var want [][]float64
	for _, outcome := range outcomes {
		if !slices.ContainsFunc(want, func(kept []float64) bool { return kept[1] >= outcome[1] && kept[2] >= outcome[2] }) {
			want = append(want, outcome)
		}
	}
	got := numbers(t, run(t, "projects/study.yaml"), "frontier", "co2_saved", "jobs", "habitat")
	slices.SortFunc(got, bestFirst)
	wantRows(t, got, want)
}
