// Package modeltest builds and solves a model in its tests, through the readers and the solver
// that a run uses.
package modeltest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
)

// Folder writes tables into a temporary folder. A name without an ending gets ".csv".
func Folder(t testing.TB, tables map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range tables {
		if filepath.Ext(name) == "" {
			name += ".csv"
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// Build makes the problem of the tables in dir, with overrides of the form "address=value".
func Build(t testing.TB, kind *models.Kind, dir string, overrides ...string) *models.Problem {
	t.Helper()
	p, err := build(t, kind, dir, overrides)
	if err != nil {
		t.Fatalf("building %s: %v", kind.Name, err)
	}
	return p
}

// BuildError returns the error of reading, overriding or building, and fails the test if there is none.
func BuildError(t testing.TB, kind *models.Kind, dir string, overrides ...string) error {
	t.Helper()
	_, err := build(t, kind, dir, overrides)
	if err == nil {
		t.Fatalf("building %s: got no error", kind.Name)
	}
	return err
}

// Inputs returns what Kind.Build would be given, for a benchmark that leaves the reading out.
func Inputs(t testing.TB, kind *models.Kind, dir string, overrides ...string) models.Inputs {
	t.Helper()
	in, err := load(t, kind, dir, overrides)
	if err != nil {
		t.Fatalf("reading %s: %v", dir, err)
	}
	return in
}

func build(t testing.TB, kind *models.Kind, dir string, overrides []string) (*models.Problem, error) {
	in, err := load(t, kind, dir, overrides)
	if err != nil {
		return nil, err
	}
	return kind.Build(in)
}

func load(t testing.TB, kind *models.Kind, dir string, overrides []string) (models.Inputs, error) {
	files, err := spreadsheet.Collect(dir, modeldata.TableNames(kind))
	if err != nil {
		return nil, err
	}
	set, err := modeldata.Load(kind, dir, files, spreadsheet.Options{})
	if err != nil {
		return nil, err
	}
	for _, override := range overrides {
		address, value, _ := strings.Cut(override, "=")
		target, err := set.Resolve(address, inputerr.Place{File: "--set"})
		if err != nil {
			return nil, err
		}
		if err := set.Assign(target, spreadsheet.Text(value)); err != nil {
			return nil, err
		}
	}
	return set.Inputs(func(p *models.Problem) ([]float64, error) { return solver.Optimum(t.Context(), p) }), nil
}

// Solution is an optimum.
type Solution struct {
	// X holds the variables in the problem's order.
	X []float64
	// Variables and Measures are by name. Measures that are shadow prices are left out.
	Variables, Measures map[string]float64
}

// Solve optimises a linear measure, and fails the test if there is no optimum.
func Solve(t testing.TB, p *models.Problem, measure string, maximize bool) Solution {
	t.Helper()
	if !slices.ContainsFunc(p.Measures, func(m models.Measure) bool { return m.Name == measure && m.Linear() }) {
		t.Fatalf("the problem has no linear measure %q", measure)
	}
	aimed := *p
	aimed.Objective, aimed.Maximize = measure, maximize
	x, err := solver.Optimum(t.Context(), &aimed)
	if err != nil {
		t.Fatalf("optimising %s: %v", measure, err)
	}
	solution := Solution{X: x, Variables: map[string]float64{}, Measures: map[string]float64{}}
	for i, variable := range p.Variables {
		solution.Variables[variable.Name] = x[i]
	}
	for _, m := range p.Measures {
		if m.Linear() {
			solution.Measures[m.Name] = m.Expr.Value(x)
		} else if m.Compute != nil {
			solution.Measures[m.Name] = m.Compute(x)
		}
	}
	return solution
}
