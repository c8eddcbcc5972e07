package design

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func numbers(l Levels) []float64 {
	all := make([]float64, l.Len())
	for i := range all {
		all[i] = l.At(int64(i)).Number
	}
	return all
}

func TestRanges(t *testing.T) {
	for _, c := range []struct {
		r    *Range
		want []float64
	}{
		{must(RangeByStep(0, 0.7, 0.1)), []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}},
		{must(RangeByStep(-0.3, 0.3, 0.15)), []float64{-0.3, -0.15, 0, 0.15, 0.3}},
		{must(RangeByStep(0, 10, 3)), []float64{0, 3, 6, 9}},
		{must(RangeByStep(0, 1, 5)), []float64{0}},
		{must(RangeByStep(2, 2, 1)), []float64{2}},
		{must(RangeByStep(0, 1, 0.3333333334)), []float64{0, 1.0 / 3, 2.0 / 3, 1}},
		{must(RangeByStep(1e-30, 3e-30, 1e-30)), []float64{1e-30, 2e-30, 3e-30}},
		{must(RangeByPoints(0.1, 0.5, 5)), []float64{0.1, 0.2, 0.3, 0.4, 0.5}},
		{must(RangeByPoints(-1e308, 1e308, 3)), []float64{-1e308, 0, 1e308}},
		{must(RangeByPoints(4, 4, 1)), []float64{4}},
	} {
		if got := numbers(c.r); !slices.Equal(got, c.want) {
			t.Errorf("from %v to %v: got %v, want %v", c.r.From, c.r.To, got, c.want)
		}
	}
}

func TestRangeLevelsAreTheDecimalsThatAPersonWouldWrite(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from, step := rapid.Int64Range(-1e6, 1e6).Draw(t, "from"), rapid.Int64Range(1, 1e4).Draw(t, "step")
		steps, exponent := rapid.Int64Range(1, 50).Draw(t, "steps"), rapid.IntRange(-25, 25).Draw(t, "exponent")
		written := func(digits int64) float64 {
			return must(strconv.ParseFloat(fmt.Sprintf("%de%d", digits, exponent), 64))
		}
		var want []float64
		for i := range steps + 1 {
			want = append(want, written(from+i*step))
		}
		for _, r := range []*Range{must(RangeByStep(want[0], want[steps], written(step))), must(RangeByPoints(want[0], want[steps], steps+1))} {
			if got := numbers(r); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

func TestQuantilesInvertAnIndependentDistributionFunction(t *testing.T) {
	for _, c := range []struct {
		d   *Distribution
		cdf func(float64) float64
	}{
		{must(NewDistribution("uniform", []float64{-2, 5})), distuv.Uniform{Min: -2, Max: 5}.CDF},
		{must(NewDistribution("normal", []float64{10, 3})), distuv.Normal{Mu: 10, Sigma: 3}.CDF},
		{must(NewDistribution("lognormal", []float64{1, 0.5})), distuv.LogNormal{Mu: 1, Sigma: 0.5}.CDF},
		{must(NewDistribution("triangular", []float64{1, 2, 7})), distuv.NewTriangle(1, 7, 2, nil).CDF},
		{must(NewDistribution("triangular", []float64{1, 1, 7})), distuv.NewTriangle(1, 7, 1, nil).CDF},
		{must(NewDistribution("triangular", []float64{1, 7, 7})), distuv.NewTriangle(1, 7, 7, nil).CDF},
	} {
		for _, p := range []float64{probability(0), 0.001, 0.1, 0.5, 0.77, 0.999, probability(math.MaxUint64)} {
			if x := c.d.quantile(p).Number; math.IsInf(x, 0) || !testenv.Near(c.cdf(x), p, 1e-12) {
				t.Errorf("%s %v: the %v quantile is %v, whose probability is %v", c.d.Name, c.d.Arguments, p, x, c.cdf(x))
			}
		}
	}
}

func TestProbes(t *testing.T) {
	for _, c := range []struct {
		values Values
		want   []float64
	}{
		{List{spreadsheet.Number(3), spreadsheet.Number(1), spreadsheet.Number(3)}, []float64{3, 1}},
		{must(RangeByStep(0, 10, 0.5)), []float64{0, 0.5, 10}},
		{must(NewDistribution("uniform", []float64{1, 4})), []float64{1, 2.5, 4}},
		{must(NewDistribution("normal", []float64{7, 2})), []float64{7}},
	} {
		if got := numbers(List(c.values.Probes())); !slices.Equal(got, c.want) {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}
