package uncertainty

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// cube is a design over k parameters that are uniform on (0, 1).
func cube(design string, samples, seed, k int) string {
	var vary strings.Builder
	for i := range k {
		fmt.Fprintf(&vary, "x%d: {uniform: [0, 1]}, ", i)
	}
	return fmt.Sprintf("{design: %s, samples: %d, seed: %d, vary: {%s}}", design, samples, seed, &vary)
}

func ishigami(u []float64) float64 {
	x, y, z := math.Pi*(2*u[0]-1), math.Pi*(2*u[1]-1), math.Pi*(2*u[2]-1)
	return math.Sin(x)*(1+0.1*math.Pow(z, 4)) + 7*math.Pow(math.Sin(y), 2)
}

var ishigamiIndices = map[string][]float64{"S1": {0.3139, 0.4424, 0}, "ST": {0.5576, 0.4424, 0.2437}}

func first(x []float64) float64 { return x[0] }

func TestSobolIndicesOfIshigami(t *testing.T) {
	shifted := func(x []float64) float64 { return 1e9 + ishigami(x) }
	s := solved(t, cube("sobol", 8192, 1, 3), ishigami, shifted)
	f := s.summarised(t, "sensitivity")
	for index, want := range ishigamiIndices {
		assertIndices(t, f, "objective", index, 0.005, want...)
		assertIndices(t, f, "m", index, 0.005, want...)
	}
	if f.Len() != 2*3*2 {
		t.Errorf("got %d rows, want only S1 and ST", f.Len())
	}
	assertWarnings(t, s.findings)
}

func TestSobolIndicesOfTheGFunctionOf120Parameters(t *testing.T) {
	// The parameters that matter are spread over the sequence's dimensions.
	a := slices.Repeat([]float64{99}, 120)
	a[0], a[57], a[118], a[119] = 1, 0, 4.5, 1
	g := func(x []float64) float64 {
		product := 1.0
		for i := range x {
			product *= (math.Abs(4*x[i]-2) + a[i]) / (1 + a[i])
		}
		return product
	}
	part, all := func(a float64) float64 { return 1 / (3 * (1 + a) * (1 + a)) }, 1.0
	for i := range a {
		all *= 1 + part(a[i])
	}
	var firstOrder, total []float64
	for i := range a {
		firstOrder, total = append(firstOrder, part(a[i])/(all-1)), append(total, part(a[i])*all/(1+part(a[i]))/(all-1))
	}
	f := solved(t, cube("sobol", 1024, 1, len(a)), g).summarised(t, "sensitivity")
	assertIndices(t, f, "objective", "S1", 0.02, firstOrder...)
	assertIndices(t, f, "objective", "ST", 0.02, total...)
}

func TestSobolIndicesOfASumOfEveryDistribution(t *testing.T) {
	s := solved(t, `{design: sobol, samples: 4096, vary: {u: {uniform: [0, 3]}, n: {normal: [5, 1]},
		l: {lognormal: [0, 0.5]}, t: {triangular: [0, 3, 3]}, v: {values: [0, 1]}, r: {range: {from: 1, to: 3, step: 1}}}}`,
		func(x []float64) float64 { return x[0] + x[1] + x[2] + x[3] + x[4] + x[5] })
	shares, total := []float64{0.75, 1, (math.Exp(0.25) - 1) * math.Exp(0.25), 0.5, 0.25, 2.0 / 3}, 0.0
	for _, variance := range shares {
		total += variance
	}
	for i := range shares {
		shares[i] /= total
	}
	f := s.summarised(t, "sensitivity")
	assertIndices(t, f, "objective", "S1", 0.005, shares...)
	assertIndices(t, f, "objective", "ST", 0.005, shares...)
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	// For a sum of two uniforms, the rank correlation with either is 0.7.
	sum := func(x []float64) float64 { return x[0] + x[1] }
	// The effect of x0 on the product is x1, whose four levels have the mean 1/2 and the variance 5/36.
	product := func(x []float64) float64 { return x[0] * x[1] }
	for _, c := range []struct {
		design, index string
		f             function
		truth, widest float64
	}{
		{"sobol", "S1", ishigami, ishigamiIndices["S1"][0], 0.35},
		{"sobol", "ST", ishigami, ishigamiIndices["ST"][0], 0.5},
		{"random", "spearman", sum, 0.7, 0.2},
		{"morris", "mu_star", product, 0.5, 0.12},
		{"morris", "sigma", product, math.Sqrt(5) / 6, 0.06},
	} {
		const seeds = 30
		covered := 0
		for seed := range seeds {
			e := indicesOf(solved(t, cube(c.design, 300, seed, 3), c.f).summarised(t, "sensitivity"), "objective", c.index)[0]
			if e.low <= c.truth && c.truth <= e.high && e.high-e.low < c.widest {
				covered++
			}
		}
		if covered < seeds*4/5 {
			t.Errorf("%s: only %d of %d intervals are narrow and hold %v", c.index, covered, seeds, c.truth)
		}
	}
}

func TestMorrisEffectsOfALinearFunctionAreItsSlopesTimesTheSpans(t *testing.T) {
	s := solved(t, "{design: morris, samples: 20, vary: {a: {uniform: [10, 12]}, b: {uniform: [0, 5]}, c: {normal: [0, 1]}}}",
		func(x []float64) float64 { return 1e3 + 3*x[0] - 2*x[1] })
	f := s.summarised(t, "sensitivity")
	assertIndices(t, f, "objective", "mu_star", 1e-9, 6, 10, 0)
	assertIndices(t, f, "objective", "sigma", 1e-9, 0, 0, 0)
}

func TestRanksShareTiesAndIgnoreRounding(t *testing.T) {
	values := []float64{30, 10, 20 + 1e-13, 20, 5}
	new(rankEstimator).rank(values, withinNoise)
	assertNumbers(t, "ranks less their mean", values, 0, 2, -1, 0.5, 0.5, -2)
}

func TestRankCorrelations(t *testing.T) {
	s := solved(t, "{design: lhs, samples: 2000, vary: {x: {normal: [0, 1]}, y: {values: [0, 1]}, plan: {values: [a, b]}, k: {values: [3]}}}",
		func(x []float64) float64 { return math.Exp(-x[0]) },
		func(x []float64) float64 { return max(0, math.Copysign(1, x[0])) })
	f := s.summarised(t, "sensitivity")
	assertIndices(t, f, "objective", "spearman", 0.06, -1, 0, null, null)
	// A step at the median has two groups of ties.
	assertNumbers(t, "a step", []float64{indicesOf(f, "m", "spearman")[0].value}, 1e-6, math.Sqrt(3)/2)
	assertWarnings(t, s.findings, "plan has no rank correlation")
}

func TestOutputsThatOnlyRoundingMovesAreConstant(t *testing.T) {
	for design, want := range map[string]float64{"sobol": null, "lhs": null, "morris": 0} {
		s := solved(t, cube(design, 64, 1, 1), first, func(x []float64) float64 { return 1e6 + 1e-9*x[0] })
		assertIndices(t, s.summarised(t, "sensitivity"), "m", methods[design].indices[0], 0, want)
		if got := s.findings.Sensitivity.Constant; !slices.Equal(got, []string{"m"}) {
			t.Errorf("%s: the constant measures are %v", design, got)
		}
	}
}

// failingAbove is x0, but null where x1 exceeds the threshold.
func failingAbove(threshold float64) function {
	return func(x []float64) float64 {
		if x[1] > threshold {
			return null
		}
		return x[0]
	}
}

func TestFailedScenariosTakeTheirUnitAndAreCounted(t *testing.T) {
	for design, m := range methods {
		s := solved(t, cube(design, 512, 1, 2), failingAbove(0.95))
		failed, dropped := int64(0), map[int]bool{}
		s.eachScenario(func(scenario int, x []float64) {
			if x[1] > 0.95 {
				failed++
				dropped[scenario/m.unitSize(2)] = true
			}
		})
		f, got := s.summarised(t, "sensitivity"), s.findings.Sensitivity
		if got.FailedScenarios != failed || got.Dropped != int64(len(dropped)) || got.Used != 512-got.Dropped {
			t.Errorf("%s: got %+v, want %d failed and %d dropped", design, got, failed, len(dropped))
		}
		assertIndices(t, f, "objective", m.indices[0], 0.1, 1, 0)
		assertWarnings(t, s.findings, fmt.Sprintf("leave out %d of 512 %s, as %d of", len(dropped), m.units, failed))
	}
}

func TestIndicesAreWithheldWhenTooLittleIsLeft(t *testing.T) {
	for design, m := range methods {
		for warning, s := range map[string]*study{
			"scenarios were infeasible or failed": solved(t, cube(design, 64, 1, 2), failingAbove(0.3)),
			"100% of the":                         solved(t, cube(design, 64, 1, 2), failingAbove(-1)),
			"raise samples":                       solved(t, cube(design, 1, 1, 2), first),
		} {
			assertIndices(t, s.summarised(t, "sensitivity"), "objective", m.indices[0], 0, null, null)
			assertWarnings(t, s.findings, warning)
			if s.findings.Sensitivity.Withheld == "" {
				t.Errorf("%s: the manifest gives no reason", design)
			}
		}
	}
}

func TestAMeasureWithGapsDoesNotSpoilTheOthers(t *testing.T) {
	for _, c := range []struct {
		threshold float64
		want      []float64
		warning   string
	}{{0.9, []float64{1, 0}, "100 for m"}, {0.2, []float64{null, null}, "800 for m (too many"}} {
		s := solved(t, cube("lhs", 1000, 1, 2), first, failingAbove(c.threshold))
		f := s.summarised(t, "sensitivity")
		assertIndices(t, f, "objective", "spearman", 0.1, 1, 0)
		assertIndices(t, f, "m", "spearman", 0.1, c.want...)
		assertWarnings(t, s.findings, c.warning)
	}
}

func TestRankCorrelationsKeepWithinTheBudget(t *testing.T) {
	s := solved(t, cube("lhs", 40_000, 1, 2), func(x []float64) float64 { return x[0] + x[1] })
	s.budget = 4 * 5000
	assertIndices(t, s.summarised(t, "sensitivity"), "objective", "spearman", 0.03, 0.7, 0.7)
	assertWarnings(t, s.findings, "the first 5000 usable scenarios of 40000")
}

func TestAGridHasNoIndices(t *testing.T) {
	s := solved(t, "{design: grid, vary: {x: {values: [1, 2, 3, 4]}}}", first)
	check(t, s.write(t.Context()))
	if len(s.findings.Tables) != 1 || s.findings.Sensitivity != nil {
		t.Errorf("got %+v", s.findings)
	}
}

func TestAMissingTableOrACancelledRunIsAnError(t *testing.T) {
	s := solved(t, cube("sobol", 8, 1, 2), first)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.write(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	check(t, os.Remove(s.path("results")))
	if err := s.write(t.Context()); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("missing: got %v", err)
	}
}

func TestEachAnalysisGivesOneValueAScenario(t *testing.T) {
	for _, c := range []struct {
		analysis       manifest.Analysis
		table, columns string
		rows           []row
		names          string
		want           []float64
	}{
		{
			manifest.Analysis{ScenarioOutcome: manifest.BestPoint}, "best", "scenario objective measure:m",
			[]row{{0, 4, 7}, {0, 4, 8}, {1, 1, 1}},
			"objective, m", []float64{4, 7},
		},
		{
			manifest.Analysis{ScenarioOutcome: manifest.MeanByShare}, "solutions", "scenario share measure:m",
			[]row{{0, 0.75, 8}, {0, 0.25, 4}, {1, 1, 1}},
			"objective, m", []float64{5, 7},
		},
		{
			manifest.Analysis{ScenarioOutcome: manifest.MeanByShare, Exact: true}, "solutions", "scenario share measure:m",
			[]row{{0, 0.75, 8}, {0, 0.25, 4}, {0, 0, null}, {1, 1, 1}},
			"m", []float64{7},
		},
		{
			manifest.Analysis{ScenarioOutcome: manifest.FrontierEnds, Frontier: []manifest.Goal{{Name: "a"}, {Name: "b", Maximize: true}}},
			"frontier", "scenario measure:a measure:b measure:m",
			[]row{{0, 1, 10, 7}, {0, 2, 20, 8}, {0, 3, 25, 9}, {1, 1, 1, 1}},
			"objective, a at min a, b at min a, m at min a, a at max b, b at max b, m at max b", []float64{1, 1, 10, 7, 3, 25, 9},
		},
	} {
		s := newStudy(t, cube("random", 3, 1, 1), c.analysis)
		s.give(t, "results", "scenario status objective",
			row{0, "optimal", 4}, row{0, "optimal", 6}, row{1, "optimal", 1}, row{1, "time_limit", 1}, row{2, "infeasible", null})
		s.give(t, c.table, c.columns, c.rows...)
		p := s.newPass(t.Context())
		o := p.openOutputs()
		values := make([]float64, len(o.names))
		if names := strings.Join(o.names, ", "); !o.read(0, values) || names != c.names {
			t.Errorf("%s: the first scenario failed, or the names are %s", c.analysis.Kind, names)
		}
		assertNumbers(t, c.analysis.Kind, values, 0, c.want...)
		if o.read(1, values) || o.read(2, values) {
			t.Errorf("%s: a scenario that ran out of time or was infeasible gave values", c.analysis.Kind)
		}
		check(t, p.close())
	}
}

// BenchmarkSensitivity sums up ten million scenarios of 5 parameters and 2 outputs.
func BenchmarkSensitivity(b *testing.B) {
	for _, design := range []string{"lhs", "sobol", "morris"} {
		b.Run(design, func(b *testing.B) {
			s := newStudy(b, cube(design, 10_000_000/methods[design].unitSize(5), 1, 5), manifest.Analysis{ScenarioOutcome: manifest.FirstPoint})
			rows := newTable("scenario status objective measure:m")
			writer, err := frame.Create(s.path("results"), rows.Fields())
			check(b, err)
			s.eachScenario(func(scenario int, x []float64) {
				rows.Reset()
				addRow(rows, scenario, "optimal", x[0]+x[1], x[2]*x[3])
				err = errors.Join(err, writer.Append(rows))
			})
			_, closing := writer.Close()
			check(b, errors.Join(err, closing))
			for b.Loop() {
				check(b, s.write(b.Context()))
			}
		})
	}
}
