package wio_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/wio"
)

const japanTables = "data/wio-japan2000"

type japanOptima struct {
	LeastCO2      values `json:"least_co2"`
	LeastLandfill values `json:"least_landfill"`
	Frontier      []values
}

type japanAnswers struct {
	Footprints values `json:"landfill_area_footprint_top5"`
	TableAlone values `json:"table_alone"`
	Current    values
	Treatment  japanOptima
	Recycling  japanOptima `json:"treatment+recycling"`
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func readJapanAnswers(t *testing.T) (known japanAnswers) {
	t.Helper()
	if err := json.Unmarshal(readFile(t, testenv.Shared(t, "cases/wio-japan/expected.json")), &known); err != nil {
		t.Fatal(err)
	}
	return known
}

// limited returns p with an upper limit on a linear measure.
func limited(p *models.Problem, measure string, limit float64) *models.Problem {
	bounded := *p
	bounded.Rows = slices.Clip(p.Rows)
	i := slices.IndexFunc(p.Measures, func(m models.Measure) bool { return m.Name == measure })
	bounded.AddRow("limit", math.Inf(-1), p.Measures[i].Expr, limit)
	return &bounded
}

// lexicographic minimises first, and then second among its optima.
func lexicographic(t *testing.T, p *models.Problem, first, second string) values {
	t.Helper()
	const slack = 1 + 1e-11
	return minimize(t, limited(p, first, minimize(t, p, first)[first]*slack), second)
}

func TestJapanTableAlone(t *testing.T) {
	known, published := readJapanAnswers(t), tables{}
	for _, name := range []string{"goods.csv", "waste_out.csv", "waste_in.csv", "loads.csv", "allocation.csv"} {
		published[name] = string(readFile(t, filepath.Join(testenv.Shared(t, japanTables), name)))
	}
	p := modeltest.Build(t, wio.Kind(), modeltest.Folder(t, published), "allocation=current", "footprints=landfill_area")
	got := minimize(t, p, "co2")
	expect(t, got, known.TableAlone)
	expect(t, p.Current, known.TableAlone)

	least := math.Inf(1)
	for product, want := range known.Footprints {
		name := models.Name("footprint", "landfill_area", product)
		expect(t, got, values{name: want})
		least = min(least, want)
		delete(got, name)
	}
	for name, value := range got {
		if strings.HasPrefix(name, "footprint[") && value > least {
			t.Errorf("%s = %g would be among the published five largest", name, value)
		}
	}
}

func TestJapanWithOptions(t *testing.T) {
	known, dir := readJapanAnswers(t), testenv.Shared(t, japanTables)
	expect(t, minimize(t, modeltest.Build(t, wio.Kind(), dir, "allocation=current"), "co2"), known.Current)

	for options, want := range map[string]japanOptima{"treatment": known.Treatment, "treatment+recycling": known.Recycling} {
		t.Run(options, func(t *testing.T) {
			p := modeltest.Build(t, wio.Kind(), dir, "options="+options)
			if len(p.Warnings) != 1 || !strings.Contains(p.Warnings[0], `"(I) Slag"`) {
				t.Errorf("got the warnings %q, want one on negative wastes", p.Warnings)
			}
			expect(t, p.Current, known.Current)
			expect(t, lexicographic(t, p, "co2", "landfill_volume"), want.LeastCO2)
			expect(t, lexicographic(t, p, "landfill_volume", "co2"), want.LeastLandfill)
			for _, point := range want.Frontier {
				got := minimize(t, limited(p, "co2", point["co2_limit"]), "landfill_volume")
				expect(t, got, values{"landfill_volume": point["landfill_volume"]})
			}
		})
	}
}

func BenchmarkBuildJapan(b *testing.B) {
	kind := wio.Kind()
	in := modeltest.Inputs(b, kind, testenv.Shared(b, japanTables))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := kind.Build(in); err != nil {
			b.Fatal(err)
		}
	}
}
