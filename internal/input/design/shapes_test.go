package design

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

func law(name string, arguments ...float64) *Distribution {
	return must(NewDistribution(name, arguments))
}

func listOf(numbers ...float64) (list List) {
	for _, number := range numbers {
		list = append(list, spreadsheet.Number(number))
	}
	return list
}

func TestTruncationKeepsStrataEven(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		law       *Distribution
		low, high float64
		cdf       func(float64) float64
	}{
		"normal":     {law("normal", 10, 3), 8, 20, distuv.Normal{Mu: 10, Sigma: 3}.CDF},
		"one side":   {law("normal", 1, 3), 0, inf, distuv.Normal{Mu: 1, Sigma: 3}.CDF},
		"far tail":   {law("normal", 0, 1), 6.9, 9, func(x float64) float64 { return -distuv.UnitNormal.CDF(-x) }},
		"lognormal":  {law("lognormal", 0, 1), 0, 2, distuv.LogNormal{Sigma: 1}.CDF},
		"upper half": {law("lognormal", 0, 1), 3, 50, distuv.LogNormal{Sigma: 1}.CDF},
		"triangular": {law("triangular", 0, 1, 4), 0.5, 9, distuv.NewTriangle(0, 4, 1, nil).CDF},
		"uniform":    {law("uniform", 0, 4), -inf, 3, distuv.Uniform{Max: 4}.CDF},
		"loguniform": {law("loguniform", 1e-3, 1e3), 0.1, 10, math.Log10},
		"untouched":  {law("loguniform", 1e-3, 1e3), 1e-3, 1e3, math.Log10},
	} {
		t.Run(name, func(t *testing.T) {
			values := must(c.law.Truncate(c.low, c.high))
			if name == "untouched" {
				values = c.law
			}
			drawn := column(rows(Plan{Kind: LHS, Samples: 500, Values: []Values{values}}), 0, 1)
			for i, x := range drawn {
				drawn[i] = (c.cdf(x) - c.cdf(c.low)) / (c.cdf(c.high) - c.cdf(c.low))
			}
			assertOneInEachStratum(t, drawn)
		})
	}
	if got := numbers(List(must(law("normal", 0, 1).Truncate(-1, 1)).Probes())); got[0] != -1 || got[2] != 1 {
		t.Errorf("the probes of a truncated law are %v, and miss its ends", got)
	}
}

func TestBoundsThatHoldNothing(t *testing.T) {
	for _, d := range []*Distribution{law("uniform", 0, 1), law("normal", 50, 1), law("lognormal", 0, 1), law("triangular", 0, 0, 1), law("loguniform", 1, 2)} {
		for _, bounds := range [][2]float64{{-3, -2}, {1e9, 1e10}, {1, 0}} {
			if _, err := d.Truncate(bounds[0], bounds[1]); err == nil {
				t.Errorf("%s %v takes the bounds %v", d.Name, d.Arguments, bounds)
			}
		}
	}
}

func TestWeightsAreRelativeChances(t *testing.T) {
	values := must(NewWeighted(listOf(7, 8, 9), []float64{3, 0, 1}))
	for kind, tolerance := range map[string]float64{LHS: 0, Sobol: 0, Random: 0.02, Morris: 0.02} {
		drawn := column(rows(Plan{Kind: kind, Samples: 4096, Levels: 4, Values: []Values{values}}), 0, 1)
		if share := (9 - stat.Mean(drawn, nil)) / 2; math.Abs(share-0.75) > tolerance || slices.Contains(drawn, 8) {
			t.Errorf("%s: the first value has the share %v, or the impossible one is drawn", kind, share)
		}
	}
}

func spearman(x, y []float64) float64 {
	midRanks := func(values []float64) []float64 {
		sorted, ranks := slices.Sorted(slices.Values(values)), make([]float64, len(values))
		for i, value := range values {
			from, _ := slices.BinarySearch(sorted, value)
			to, _ := slices.BinarySearch(sorted, math.Nextafter(value, math.Inf(1)))
			ranks[i] = float64(from + to)
		}
		return ranks
	}
	return stat.Correlation(midRanks(x), midRanks(y), nil)
}

func TestRankCorrelations(t *testing.T) {
	unit := law("uniform", 0, 1)
	values := []Values{
		unit, law("lognormal", 0, 2), unit, unit, listOf(3, 1, 2), must(NewWeighted(listOf(5, 0), []float64{1, 3})), must(RangeByStep(0, 4, 1)),
	}
	wanted := []Correlation{{0, 1, 0.7}, {3, 0, -0.4}, {4, 5, 0.5}, {6, 4, -0.3}, {1, 4, 0.2}}
	for _, kind := range []string{Random, LHS} {
		plan := Plan{Kind: kind, Samples: 30_000, Seed: 3, Values: values, Correlations: wanted}
		drawn := rows(plan)
		for _, c := range append(wanted, Correlation{1, 3, 0}, Correlation{0, 2, 0}, Correlation{5, 6, 0}) {
			if got := spearman(column(drawn, c.A, 1), column(drawn, c.B, 1)); math.Abs(got-c.Rank) > 0.015 {
				t.Errorf("%s: %d and %d have the rank correlation %.3f, want %v", kind, c.A, c.B, got, c.Rank)
			}
		}
		if mean := stat.Mean(column(drawn, 5, 1), nil); math.Abs(mean-1.25) > 0.04 {
			t.Errorf("%s: a weighted margin has the mean %v, want 1.25", kind, mean)
		}
		if kind == LHS {
			assertOneInEachStratum(t, column(drawn, 3, 1))
			continue
		}
		plan.Samples = 100
		if !reflect.DeepEqual(rows(plan), drawn[:100]) {
			t.Error("more samples change the earlier scenarios")
		}
		plan.Correlations = nil
		if !slices.Equal(column(rows(plan), 2, 1), column(drawn[:100], 2, 1)) {
			t.Error("correlations change a parameter that has no part in them")
		}
	}
}

func TestCorrelationsAtTheEdge(t *testing.T) {
	for _, samples := range []int64{1, 2, 3, 4, 2000} {
		for _, wanted := range [][]Correlation{{{0, 1, 1}, {0, 2, -1}, {1, 2, -1}}, {{0, 1, -0.5}, {0, 2, -0.5}, {1, 2, -0.5}}} {
			plan := unitCube(LHS, samples, 3)
			plan.Correlations = wanted
			drawn := rows(plan)
			assertOneInEachStratum(t, column(drawn, 2, 1))
			for _, c := range wanted {
				if got := spearman(column(drawn, c.A, 1), column(drawn, c.B, 1)); samples > 4 && math.Abs(got-c.Rank) > 0.03 {
					t.Errorf("got %.3f for %v", got, c)
				}
			}
		}
	}
}

func TestImpossibleCorrelations(t *testing.T) {
	plan := unitCube(Random, 10, 3)
	for _, set := range [][]Correlation{{{0, 1, 0.9}, {0, 2, 0.9}}, {{0, 1, 0.9}, {0, 2, 0.9}, {1, 2, -0.9}}, {{0, 1, 1}, {0, 2, 0.1}}} {
		plan.Correlations = set
		if _, err := New(plan); !errors.Is(err, ErrImpossibleCorrelations) {
			t.Errorf("%v: got %v", set, err)
		}
	}
	plan.Correlations = []Correlation{{0, 1, 0.95}}
	// A fair coin and a continuous value reach √3/2.
	for cause, values := range map[string]Values{"cannot pass 0.87": listOf(0, 1), "one value": listOf(2, 2), "text": List{spreadsheet.Text("a")}} {
		plan.Values[1] = values
		if _, err := New(plan); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestEveryPolicyMeetsTheSameFutures(t *testing.T) {
	plan := unitCube(LHS, 5, 2)
	crossed, futures := must(Cross(must(New(plan)), 2, []Values{listOf(1, 2), listOf(10, 20, 30)})), rows(plan)
	if crossed.Len() != 30 {
		t.Fatalf("got %d scenarios", crossed.Len())
	}
	out := make(List, 4)
	for i := range 30 {
		crossed.At(int64(i), out)
		if want := append(slices.Clone(futures[i/6]), float64(1+i%6/3), float64(10+10*(i%3))); !slices.Equal(numbers(out), want) {
			t.Errorf("scenario %d is %v, want %v", i, numbers(out), want)
		}
	}
}
