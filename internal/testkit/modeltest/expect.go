package modeltest

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
)

// Tables holds CSV text by table name.
type Tables map[string]string

// With returns a copy with some tables added or replaced.
func (base Tables) With(changes Tables) Tables {
	all := maps.Clone(base)
	maps.Copy(all, changes)
	return all
}

// Values holds measures and variables by name.
type Values map[string]float64

// Expect fails the test unless the solution has these measures and variables, to a relative 1e-7.
func (s Solution) Expect(t testing.TB, want Values) {
	t.Helper()
	for _, name := range slices.Sorted(maps.Keys(want)) {
		got, found := s.Measures[name]
		if !found {
			got, found = s.Variables[name]
		}
		if !found {
			t.Errorf("there is no measure or variable %s", name)
		} else if !testenv.Near(got, want[name], 1e-7) {
			t.Errorf("%s = %.10g, want %.10g", name, got, want[name])
		}
	}
}

// ExpectInputError fails the test unless err is an input error that holds every part.
func ExpectInputError(t testing.TB, err error, parts ...string) {
	t.Helper()
	if !inputerr.Is(err) {
		t.Fatalf("got %v, want an input error", err)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("the error lacks %q:\n%v", part, err)
		}
	}
}

// ExpectWarning fails the test unless one of the problem's warnings holds the text.
func ExpectWarning(t testing.TB, p *models.Problem, text string) {
	t.Helper()
	if !slices.ContainsFunc(p.Warnings, func(warning string) bool { return strings.Contains(warning, text) }) {
		t.Errorf("no warning holds %q: %q", text, p.Warnings)
	}
}

// ExpectWellFormed fails the test if a name repeats or a measure lacks its unit or meaning.
func ExpectWellFormed(t testing.TB, p *models.Problem) {
	t.Helper()
	var names []string
	for _, variable := range p.Variables {
		names = append(names, variable.Name)
	}
	for _, row := range p.Rows {
		names = append(names, row.Name)
	}
	for _, measure := range p.Measures {
		names = append(names, measure.Name)
		if measure.Unit == "" || measure.Meaning == "" {
			t.Errorf("the measure %s lacks a unit or a meaning", measure.Name)
		}
	}
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			t.Errorf("the name %s repeats", name)
		}
		seen[name] = true
	}
}
