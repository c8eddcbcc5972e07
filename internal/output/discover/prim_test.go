package discover

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

var fuels = []string{"coal", "gas", "oil", "wind"}

// folder is a finished study with the uniform parameters x0, x1, … and a text parameter.
type folder struct {
	dir      string
	manifest *manifest.Manifest
	table    *frame.Frame
}

// chance is the probability that a scenario's cost is 1 rather than 0.
type chance func(x []float64, fuel string) float64

func newFolder(t testing.TB, seed uint64, rows, parameters int, of chance) folder {
	var fields []frame.Field
	for i := range parameters {
		fields = append(fields, frame.Field{Name: fmt.Sprint("x", i), Type: frame.Float, Role: frame.RoleVary})
	}
	table := frame.New(append(fields, frame.Field{Name: "fuel", Type: frame.Text, Role: frame.RoleVary}, frame.Field{Name: "cost", Type: frame.Float, Role: frame.RoleMeasure})...)
	random, x := rand.New(rand.NewPCG(seed, 7)), make([]float64, parameters)
	fuel, cost := table.Column("fuel"), table.Column("cost")
	for row := range rows {
		for i := range x {
			x[i] = random.Float64()
			table.Columns[i].Floats = append(table.Columns[i].Floats, x[i])
		}
		fuel.Texts = append(fuel.Texts, fuels[random.IntN(len(fuels))])
		cost.Floats = append(cost.Floats, when(random.Float64() < of(x, fuel.Texts[row]), 1, 0))
	}
	return saved(t, table, manifest.Findings{Design: "random", Scenarios: int64(rows)})
}

func saved(t testing.TB, table *frame.Frame, findings manifest.Findings) folder {
	f := folder{t.TempDir(), &manifest.Manifest{Findings: findings}, table}
	info, err := frame.WriteFile(tablePath(f.dir, "results"), table)
	if err != nil {
		t.Fatal(err)
	}
	f.manifest.Tables = map[string]frame.Info{"results": info}
	return f
}

func when(holds bool, then, otherwise float64) float64 {
	if holds {
		return then
	}
	return otherwise
}

func (f folder) try(t testing.TB, where string) (*Result, error) {
	o := Defaults()
	o.Where = where
	return Find(t.Context(), f.dir, f.manifest, o)
}

func (f folder) find(t testing.TB) *Result {
	t.Helper()
	r, err := f.try(t, "cost > 0.5")
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// recount applies limits to the table, row by row.
func (f folder) recount(limits []Limit) (c count) {
	for row, cost := range f.table.Column("cost").Floats {
		if !slices.ContainsFunc(limits, func(l Limit) bool {
			column := f.table.Column(l.Parameter)
			if l.Values != nil {
				return !slices.Contains(l.Values, column.Texts[row])
			}
			return column.Floats[row] < l.Low || column.Floats[row] > l.High
		}) {
			c = c.plus(count{1, int(cost)})
		}
	}
	return c
}

// outline gives a box's limits to the nearest tenth, in the order of their names.
func outline(b Box) string {
	var parts []string
	for _, l := range b.Limits {
		if l.Values != nil {
			parts = append(parts, l.Parameter+" "+strings.Join(slices.Sorted(slices.Values(l.Values)), "|"))
		} else {
			parts = append(parts, fmt.Sprintf("%s %.1f-%.1f", l.Parameter, l.Low, l.High))
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, ", ")
}

func outlines(r *Result) (all []string) {
	for _, b := range r.Boxes {
		all = append(all, outline(b))
	}
	slices.Sort(all)
	return all
}

func TestPlantedBoxesAreRecovered(t *testing.T) {
	planted := func(x []float64, fuel string) bool { return x[1] > 0.6 && x[4] > 0.2 && x[4] < 0.7 && fuel[0] > 'h' }
	const box = "fuel oil|wind, x1 0.6-1.0, x4 0.2-0.7"
	for name, c := range map[string]struct {
		rows int
		of   chance
		want []string
	}{
		"clean":   {1500, func(x []float64, fuel string) float64 { return when(planted(x, fuel), 1, 0) }, []string{box}},
		"noisy":   {5000, func(x []float64, fuel string) float64 { return when(planted(x, fuel), 0.9, 0.08) }, []string{box}},
		"thin":    {10000, func(x []float64, fuel string) float64 { return when(planted(x, fuel), 0.4, 0.02) }, []string{box}},
		"nothing": {3000, func([]float64, string) float64 { return 0.3 }, nil},
		"small and central": {10000, func(x []float64, _ string) float64 {
			return when(math.Abs(x[0]-0.5) < 0.1 && math.Abs(x[2]-0.4) < 0.1 && math.Abs(x[7]-0.6) < 0.1, 1, 0)
		}, []string{"x0 0.4-0.6, x2 0.3-0.5, x7 0.5-0.7"}},
		"most of the space": {2000, func(x []float64, _ string) float64 { return when(x[0] > 0.1 && x[3] < 0.9, 1, 0) }, []string{"x0 0.1-1.0, x3 0.0-0.9"}},
		"two apart": {5000, func(x []float64, _ string) float64 {
			return when(x[0] > 0.7 && x[1] > 0.6 || x[0] < 0.3 && x[2] < 0.3, 1, 0)
		}, []string{"x0 0.0-0.3, x2 0.0-0.3", "x0 0.7-1.0, x1 0.6-1.0"}},
		"two that overlap": {5000, func(x []float64, _ string) float64 {
			return when(x[0] > 0.7 && (x[1] < 0.3 || x[2] > 0.7), 1, 0)
		}, []string{"x0 0.7-1.0, x1 0.0-0.3", "x0 0.7-1.0, x2 0.7-1.0"}},
	} {
		for seed := range uint64(seeds) {
			if got := outlines(newFolder(t, seed, c.rows, 10, c.of).find(t)); !slices.Equal(got, c.want) {
				t.Errorf("%s, seed %d: got %q, want %q", name, seed, got, c.want)
			}
		}
	}
}

const seeds = 3

func TestFiguresAgreeWithARecount(t *testing.T) {
	for seed := range uint64(seeds) {
		f := newFolder(t, seed, 2000, 6, func(x []float64, fuel string) float64 { return when(x[0]+x[1]+when(fuel == "oil", 0.4, 0) > 1.4, 1, 0) })
		r := f.find(t)
		if len(r.Boxes) < 2 || r.Boxes[0].Density < 0.8 || r.Covered() < r.Cases*8/10 {
			t.Errorf("seed %d: %q cover %d of %d cases, the first at %v", seed, outlines(r), r.Covered(), r.Cases, r.Boxes[0].Density)
		}
		for _, b := range r.Boxes {
			inside := f.recount(b.Limits)
			if inside != (count{b.Rows, b.Cases}) || b.Density != inside.density() || b.Coverage != float64(inside.cases)/float64(f.recount(nil).cases) {
				t.Errorf("seed %d: %s holds %v, not %+v", seed, outline(b), inside, b)
			}
			for i, l := range b.Limits {
				without := distuv.Binomial{N: float64(inside.rows), P: f.recount(slices.Delete(slices.Clone(b.Limits), i, i+1)).density()}
				tail := 0.0
				for cases := inside.cases; cases <= inside.rows; cases++ {
					tail += without.Prob(float64(cases))
				}
				if math.Abs(l.PValue-tail) > 1e-6*tail || !slices.Contains([]string{"x0", "x1", "fuel"}, l.Parameter) {
					t.Errorf("seed %d: %s of %s has the p-value %v, want %v", seed, l.Parameter, outline(b), l.PValue, tail)
				}
			}
		}
	}
}

func TestRepeatedFuturesAreNoMoreEvidence(t *testing.T) {
	const futures, policies = 150, 30
	once := newFolder(t, 1, futures, 10, func([]float64, string) float64 { return 0.3 }).table
	table := frame.New(once.Fields()...)
	for row := range futures * policies {
		table.AppendRows(once, row/policies, row/policies+1)
	}
	f := saved(t, table, manifest.Findings{Design: "random", Scenarios: futures * policies, Cross: &manifest.Cross{Futures: futures, Policies: policies}})
	if got := outlines(f.find(t)); got != nil {
		t.Errorf("chance gives the boxes %q", got)
	}
}

func smallGrid(t *testing.T) folder {
	table := frame.New(
		frame.Field{Name: "gate fee", Type: frame.Float, Role: frame.RoleVary}, frame.Field{Name: "cost[a,b]", Type: frame.Float, Role: frame.RoleVary},
		frame.Field{Name: "cost", Type: frame.Float, Role: frame.RoleMeasure}, frame.Field{Name: "status", Type: frame.Text},
	)
	table.Columns[0].Floats = []float64{10, 10, 25, 25, 40, 40}
	table.Columns[1].Floats = []float64{1, 2, 1, 2, 1, 2}
	table.Columns[2].Floats = []float64{0, 0, 1, 1, 1, math.NaN()}
	table.Columns[3].Texts = append(slices.Repeat([]string{"optimal"}, 5), "infeasible")
	return saved(t, table, manifest.Findings{Design: "grid", Scenarios: 6})
}

func TestASmallGridIsExact(t *testing.T) {
	r, err := smallGrid(t).try(t, "cost > 0.5 or status = infeasible")
	if err != nil || !slices.Equal(outlines(r), []string{"gate fee 25.0-40.0"}) || r.Warnings != nil {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestConditions(t *testing.T) {
	f := smallGrid(t)
	for where, want := range map[string]int{
		"cost>=1": 3, "cost != 1": 2, "cost < 1e0": 2, "cost <= 100%": 5, "cost > -1": 5, "status == 'infeasible'": 1, "status <> optimal": 1, "status = error": 0,
		"gate fee = 10 OR cost = 1 and cost[a,b] = 2": 3, `("gate fee" = 10 or cost = 1) and cost[a,b] = 2`: 2,
	} {
		if r, err := f.try(t, where); err != nil || r.Cases != want {
			t.Errorf("%s: got %+v, %v; want %d cases", where, r, err, want)
		}
	}
	for where, want := range map[string]string{
		"": "expected a column at the end", "cots > 1": `did you mean "cost"?`, "cost": "expected <, <=", "cost >": "expected a number or a text",
		"cost > 2 million": `expected "and" or "or" at "million"`, "cost > high": "holds numbers", "cost > 2,000": "holds numbers", "status > a": "has no order",
		"status = infeasable": `did you mean "infeasible"?`, "(cost > 1": `expected ")"`, "cost > 1 and": "expected a column", "cost[a > 1": "expected a column",
	} {
		if _, err := f.try(t, where); !inputerr.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", where, err, want)
		}
	}
	if r, _ := f.try(t, "cost > 0"); len(r.Warnings) != 1 || !strings.HasPrefix(r.Warnings[0], "cost is null in 1 of the rows") {
		t.Errorf("got the warnings %q", r.Warnings)
	}
}

func BenchmarkAMillionRows(b *testing.B) {
	for name, of := range map[string]chance{
		"planted": func(x []float64, _ string) float64 { return when(x[0] > 0.6 && x[1] < 0.5 && x[2] > 0.3, 0.95, 0.02) },
		"slanted": func(x []float64, _ string) float64 { return when(x[0]+x[1]+x[2] > 2, 0.95, 0.02) },
	} {
		b.Run(name, func(b *testing.B) {
			f := newFolder(b, 1, 1_000_000, 20, of)
			for b.Loop() {
				b.Log(outlines(f.find(b)))
			}
		})
	}
}
