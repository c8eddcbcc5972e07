package pet_test

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/pet"
)

// readKnown returns the rows of a known answer, by application.
func readKnown(t *testing.T, relative string) map[string][]values {
	t.Helper()
	data, err := os.ReadFile(testenv.Shared(t, relative))
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	known := map[string][]values{}
	for _, record := range records[1:] {
		application, row := "", values{}
		for i, name := range records[0] {
			switch name {
			case "application":
				application = record[i]
			case "share":
			default:
				if row[name], err = strconv.ParseFloat(record[i], 64); err != nil {
					t.Fatal(err)
				}
			}
		}
		known[application] = append(known[application], row)
	}
	return known
}

func TestKnownEstimate(t *testing.T) {
	want := readKnown(t, "cases/pet-estimate/expected-results.csv")[""][0]
	p := modeltest.Build(t, pet.Kind(), testenv.Shared(t, "data/pet"))
	got := cheapest(t, p, values{"use[alkali_washing]": -1, "use[drying]": -1, "use[fine_separation]": -1})
	for name, value := range want {
		if found, ok := got[name]; !ok || math.Abs(found-value) > 0.5e-4 {
			t.Errorf("%s = %g (present: %t), want %g", name, found, ok, value)
		}
	}
}

func TestKnownSolutions(t *testing.T) {
	for application, solutions := range readKnown(t, "cases/pet-all-applications/expected-solutions.csv") {
		t.Run(application, func(t *testing.T) {
			p := modeltest.Build(t, pet.Kind(), testenv.Shared(t, "data/pet"), "application="+application)
			for _, want := range solutions {
				got := cheapest(t, withOptionsOf(p, want), weightsFor(p, want))
				if !agrees(got, want) || got[models.Name("meets", application)] != 1 {
					t.Errorf("got %v, want %v and the application met", got, want)
				}
			}
			random := rand.New(rand.NewPCG(1, 2))
			for range 10 {
				weights := values{}
				for _, variable := range p.Variables {
					weights[variable.Name] = random.Float64()
				}
				got := cheapest(t, p, weights)
				if !slices.ContainsFunc(solutions, func(want values) bool { return agrees(got, want) }) {
					t.Errorf("the weights %v give a solution that is not known: %v", weights, got)
				}
			}
		})
	}
}

// withOptionsOf returns p with the options fixed as in a solution.
func withOptionsOf(p *models.Problem, solution values) *models.Problem {
	fixed := *p
	fixed.Variables = slices.Clone(p.Variables)
	for i, variable := range fixed.Variables {
		if variable.Integer {
			fixed.Variables[i].Lower, fixed.Variables[i].Upper = solution[variable.Name], solution[variable.Name]
		}
	}
	return &fixed
}

// weightsFor makes dear whatever a solution does not use.
func weightsFor(p *models.Problem, solution values) values {
	weights := values{}
	for _, variable := range p.Variables {
		if solution[variable.Name] == 0 {
			weights[variable.Name] = 100
		}
	}
	return weights
}

func agrees(got, want values) bool {
	for name, value := range want {
		if !testenv.Near(got[name], value, 1e-6) {
			return false
		}
	}
	return true
}
