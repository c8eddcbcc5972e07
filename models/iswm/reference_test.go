package iswm_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/iswmgen"
	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/iswm"
)

func TestTwoCitiesCostWhatWasPublished(t *testing.T) {
	p := modeltest.Build(t, iswm.Kind(), testenv.Shared(t, "data/iswm-two-cities"))
	modeltest.Solve(t, p, p.Objective, false).Expect(t, values{"total_cost": 26881.25, "landfilled": 200})
}

func TestRegionMatchesAnIndependentModel(t *testing.T) {
	var want struct {
		Total         float64 `json:"least_total_cost"`
		Economic      float64 `json:"least_economic_cost"`
		Environmental float64 `json:"least_environmental_cost"`
		Landfilled    float64 `json:"least_landfilled"`
		Variables     int
		Frontier      []struct {
			Limit    float64 `json:"environmental_limit"`
			Economic float64 `json:"economic_cost"`
		}
	}
	text, err := os.ReadFile(testenv.Shared(t, "cases/iswm-region/expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &want); err != nil {
		t.Fatal(err)
	}

	p := modeltest.Build(t, iswm.Kind(), testenv.Shared(t, "data/iswm-region"))
	if len(p.Variables) != want.Variables || len(p.Warnings) > 0 {
		t.Errorf("got %d variables and warnings %q, want %d and none", len(p.Variables), p.Warnings, want.Variables)
	}
	for measure, least := range (values{
		"total_cost": want.Total, "economic_cost": want.Economic, "environmental_cost": want.Environmental, "landfilled": want.Landfilled,
	}) {
		modeltest.Solve(t, p, measure, false).Expect(t, values{measure: least})
	}
	pollution := p.Measures[slices.IndexFunc(p.Measures, func(m models.Measure) bool { return m.Name == "environmental_cost" })]
	for _, point := range want.Frontier {
		limited := *p
		limited.AddRow("limit", math.Inf(-1), pollution.Expr, point.Limit)
		modeltest.Solve(t, &limited, "economic_cost", false).Expect(t, values{"economic_cost": point.Economic})
	}
}

func generate(t testing.TB, shape iswmgen.Shape) string {
	t.Helper()
	dir := t.TempDir()
	if err := iswmgen.Write(dir, shape, 1); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestACompleteNetworkHasThePapersSize(t *testing.T) {
	const i, j, k, r, u, periods = 7, 5, 3, 2, 4, 6
	dir := generate(t, iswmgen.Shape{Sources: i, Processing: j, Biological: k, Thermal: r, Landfills: u, Periods: periods})
	p := modeltest.Build(t, iswm.Kind(), dir, "facilities[*].min_capacity=0")
	if want := periods * (i*j + i*r + i*u + j*k + j*r + j*u + k*u + r*u); len(p.Variables) != want {
		t.Errorf("got %d variables, want %d", len(p.Variables), want)
	}
	// The landfills' lifetime rows are not in the paper.
	if want := periods*(2*i+5*j+3*r+3*k+2*u+1) + u; len(p.Rows) != want {
		t.Errorf("got %d rows, want %d", len(p.Rows), want)
	}
}

// A sweep starts each solve from the last basis, which needs the same variables, rows and terms.
func TestNumbersDoNotChangeTheShape(t *testing.T) {
	before := build(t, nil, "")
	after := build(t, nil, "generation[town].y1=0 compostable=0 combustible=1 materials[paper].recovery=0 facilities[*].residue=0")
	sameRow := func(a, b models.Row) bool {
		return a.Name == b.Name && slices.EqualFunc(a.Terms, b.Terms, func(a, b models.Term) bool { return a.Var == b.Var })
	}
	if !slices.Equal(before.Variables, after.Variables) || !slices.EqualFunc(before.Rows, after.Rows, sameRow) {
		t.Error("the problem changed its shape")
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, size := range []int{1500, 15000, 150000} {
		shape := iswmgen.AtLeast(size)
		b.Run(strconv.Itoa(shape.Variables()), func(b *testing.B) {
			kind := iswm.Kind()
			in := modeltest.Inputs(b, kind, generate(b, shape))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := kind.Build(in); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
