package uncertainty

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

var null = math.NaN()

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newStudy returns a study with these scenarios and no tables yet.
func newStudy(t testing.TB, scenarios string, analysis manifest.Analysis) *study {
	t.Helper()
	spec, err := studyfile.Parse("study.yaml", []byte("model: {kind: file}\nscenarios: "+scenarios))
	check(t, err)
	d, err := spec.Scenarios.Open(nil)
	check(t, err)
	return &study{dir: t.TempDir(), scenarios: spec.Scenarios, design: d, findings: &manifest.Findings{Analysis: analysis}, budget: cellBudget}
}

// newTable returns a frame with the named columns. A name such as measure:cost has a role.
func newTable(names string) *frame.Frame {
	types := map[string]frame.Type{"scenario": frame.Int, "point": frame.Int, "status": frame.Text}
	var fields []frame.Field
	for name := range strings.FieldsSeq(names) {
		field := frame.Field{Name: name, Type: frame.Float}
		if role, rest, found := strings.Cut(name, ":"); found {
			field.Role, field.Name = frame.Role(role), rest
		} else if fixed, ok := types[name]; ok {
			field.Type = fixed
		}
		fields = append(fields, field)
	}
	return frame.New(fields...)
}

type row []any

func addRow(f *frame.Frame, cells ...any) {
	for i, column := range f.Columns {
		switch cell := cells[i].(type) {
		case string:
			column.Texts = append(column.Texts, cell)
		case float64:
			column.Floats = append(column.Floats, cell)
		case int:
			if column.Type == frame.Int {
				column.Ints = append(column.Ints, int64(cell))
			} else {
				column.Floats = append(column.Floats, float64(cell))
			}
		}
	}
}

func (s *study) give(t testing.TB, name, columns string, rows ...row) {
	t.Helper()
	f := newTable(columns)
	for _, r := range rows {
		addRow(f, r...)
	}
	check(t, s.save(name, f))
}

// eachScenario visits the scenarios with their parameters' numbers.
func (s *study) eachScenario(visit func(scenario int, x []float64)) {
	values, x := make([]spreadsheet.Value, len(s.scenarios.Vary)), make([]float64, len(s.scenarios.Vary))
	for scenario := range s.design.Len() {
		s.design.At(scenario, values)
		for i, value := range values {
			x[i] = value.Number
		}
		visit(int(scenario), x)
	}
}

type function func(x []float64) float64

// solved returns a solve analysis with that objective, which is null where the model is infeasible,
// and a measure m that is the second function if there is one.
func solved(t testing.TB, scenarios string, functions ...function) *study {
	t.Helper()
	s := newStudy(t, scenarios, manifest.Analysis{ScenarioOutcome: manifest.FirstPoint})
	results := newTable("scenario status objective measure:m")
	s.eachScenario(func(scenario int, x []float64) {
		status, objective := "optimal", functions[0](x)
		if math.IsNaN(objective) {
			status = "infeasible"
		}
		addRow(results, scenario, status, objective, functions[len(functions)-1](x))
	})
	check(t, s.save("results", results))
	return s
}

// summarised writes the study's summaries and reads one back.
func (s *study) summarised(t testing.TB, name string) *frame.Frame {
	t.Helper()
	check(t, s.write(t.Context()))
	f, err := frame.ReadFile(s.path(name))
	check(t, err)
	if got := s.findings.Tables[name].Rows; got != int64(f.Len()) {
		t.Errorf("the findings give %s %d rows, but it has %d", name, got, f.Len())
	}
	return f
}

// indicesOf returns one index of one measure, by parameter.
func indicesOf(f *frame.Frame, measure, index string) (estimates []estimate) {
	for i := range f.Len() {
		if f.Column("measure").Texts[i] == measure && f.Column("index").Texts[i] == index {
			estimates = append(estimates, estimate{f.Column("value").Floats[i], f.Column("low").Floats[i], f.Column("high").Floats[i]})
		}
	}
	return estimates
}

func assertNumbers(t testing.TB, what string, got []float64, tolerance float64, want ...float64) {
	t.Helper()
	same := func(a, b float64) bool { return math.IsNaN(a) && math.IsNaN(b) || testenv.Near(a, b, tolerance) }
	if !slices.EqualFunc(got, want, same) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func assertIndices(t testing.TB, f *frame.Frame, measure, index string, tolerance float64, want ...float64) {
	t.Helper()
	var got []float64
	for _, e := range indicesOf(f, measure, index) {
		got = append(got, e.value)
	}
	assertNumbers(t, index+" of "+measure, got, tolerance, want...)
}

func assertColumn(t testing.TB, f *frame.Frame, name string, want ...float64) {
	t.Helper()
	assertNumbers(t, name, f.Column(name).Floats, 1e-12, want...)
}

func assertWarnings(t testing.TB, f *manifest.Findings, parts ...string) {
	t.Helper()
	if !slices.EqualFunc(f.Warnings, parts, strings.Contains) {
		t.Errorf("got the warnings %q, want %q", f.Warnings, parts)
	}
}
