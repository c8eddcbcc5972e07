package chart

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestTicksAreRoundNumbers(t *testing.T) {
	for _, c := range []struct {
		low, high    float64
		labels, name string
	}{
		{0, 1, "0.0 0.2 0.4 0.6 0.8 1.0", "x"},
		{-3, 12, "0 5 10", "x"},
		{1.27e9, 1.315e9, "1.27 1.28 1.29 1.30 1.31", "x, in billions"},
		{0, 4e-7, "0 100 200 300 400", "x, in units of 1e-9"},
	} {
		s := newScale(bounds{c.low, c.high, true}, 5, math.MaxInt)
		if got := strings.Join(s.labels, " "); got != c.labels || s.title("x") != c.name {
			t.Errorf("%g to %g: got %q under %q", c.low, c.high, got, s.title("x"))
		}
	}
}

func TestAnyValuesGetAScale(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		var b bounds
		centre := source.NormFloat64() * math.Pow10(source.IntN(600)-300) * float64(source.IntN(2))
		b.include(centre, centre+source.Float64()*math.Pow10(source.IntN(20)-18)*max(math.Abs(centre), 1e-20), math.NaN())
		s := newScale(b.padded(), 10, narrowChars)
		if n := len(s.labels); n < 2 || n > 11 || len(slices.Compact(slices.Clone(s.labels))) < n {
			t.Fatalf("%v has the labels %q", b, s.labels)
		}
		for _, value := range append(s.ticks, b.low, b.high) {
			if at := s.across(value); !(at >= -0.01 && at <= 100.01) {
				t.Fatalf("in %v, %g lies at %v", b, value, at)
			}
		}
	}
}

func TestAHistogramCountsEveryValueInItsBin(t *testing.T) {
	values := []float64{0.1, 0.2, 0.3, 0.3, 0.6, 0.7}
	var counts []float64
	for _, b := range Histogram(values, "x", "n").bins {
		counts = append(counts, b.count)
	}
	if want := []float64{1, 1, 2, 0, 0, 1, 1}; !slices.Equal(counts, want) {
		t.Errorf("got %v, want %v", counts, want)
	}
}

func TestAMissingPointBreaksALine(t *testing.T) {
	points := []Point{{X: 0, Y: 0}, {X: 1, Y: math.NaN()}, {X: 2, Y: 1}, {X: 2, Y: 0}}
	plot := Plot{Series: []Series{{Points: points, Line: points}}}
	if _, drawn, _ := strings.Cut(string(plot.HTML("")), `class="fluid"`); !strings.Contains(drawn, `d="M3.7 96.3M96.3 3.7L96.3 96.3"`) || strings.Count(drawn, "<circle") != 3 {
		t.Error(drawn)
	}
	if empty := (&Plot{Series: []Series{{Points: []Point{{X: math.NaN()}}}}}); empty.HTML("") != "" {
		t.Error("a plot of nothing is drawn")
	}
}

func TestTheBestCellIsTheDarkestInEitherSense(t *testing.T) {
	values := bounds{1, 3, true}
	least, greatest := &Heat{}, &Heat{Maximize: true}
	if colourAt(least.merit(1, values)) != "#182664" || colourAt(greatest.merit(3, values)) != "#182664" || colourAt(least.merit(3, values)) != "#faf4cd" {
		t.Error("the ramp runs the wrong way")
	}
}
