package design

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

var sampledKinds = []string{Random, LHS, Sobol, Morris}

func unitCube(kind string, samples int64, dimensions int) Plan {
	unit := must(NewDistribution("uniform", []float64{0, 1}))
	return Plan{Kind: kind, Samples: samples, Seed: 1, Levels: 4, Values: slices.Repeat([]Values{unit}, dimensions)}
}

// rows returns every scenario's numbers.
func rows(p Plan) [][]float64 {
	d, out := must(New(p)), make(List, len(p.Values))
	all := make([][]float64, d.Len())
	for i := range all {
		d.At(int64(i), out)
		all[i] = numbers(out)
	}
	return all
}

func column(rows [][]float64, parameter, stride int) (values []float64) {
	for i := 0; i < len(rows); i += stride {
		values = append(values, rows[i][parameter])
	}
	return values
}

func assertOneInEachStratum(t *testing.T, values []float64) {
	t.Helper()
	slices.Sort(values)
	for i, value := range values {
		if int(value*float64(len(values))) != i {
			t.Fatalf("of %d values, number %d is %v", len(values), i, value)
		}
	}
}

func TestGridVariesTheLastParameterFastest(t *testing.T) {
	got := rows(Plan{Kind: Grid, Values: []Values{List{spreadsheet.Number(5), spreadsheet.Number(4)}, must(RangeByStep(0, 2, 1))}})
	if want := [][]float64{{5, 0}, {5, 1}, {5, 2}, {4, 0}, {4, 1}, {4, 2}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOversizedDesignsAreRefused(t *testing.T) {
	// The product is 2^64, which is 0 as an integer.
	huge := Plan{Kind: Grid, Values: slices.Repeat([]Values{must(RangeByStep(1, 1<<16, 1))}, 4)}
	if _, err := New(huge); err == nil {
		t.Error("a grid of 2^64 scenarios was accepted")
	}
}

func TestLatinHypercubeHasOneDrawInEachStratum(t *testing.T) {
	for _, samples := range []int64{1, 2, 3, 16, 17, 1000, 4097} {
		all := rows(unitCube(LHS, samples, 3))
		for parameter := range 3 {
			assertOneInEachStratum(t, column(all, parameter, 1))
		}
	}
}

func TestParametersAreUniformAndUnrelated(t *testing.T) {
	const samples, dimensions = 4000, 8
	limit := 4 / math.Sqrt(samples)
	for _, kind := range sampledKinds {
		all := rows(unitCube(kind, samples, dimensions))
		stride := len(all) / samples
		order := make([]float64, samples)
		for i := range order {
			order[i] = float64(i)
		}
		others := [][]float64{order}
		for parameter := range dimensions {
			values := column(all, parameter, stride)
			if mean := stat.Mean(values, nil); math.Abs(mean-0.5) > limit/2 {
				t.Errorf("%s: parameter %d has the mean %v", kind, parameter, mean)
			}
			for _, other := range others {
				if r := stat.Correlation(values, other, nil); math.Abs(r) > limit {
					t.Errorf("%s: parameter %d has a correlation of %v with another, or with the index", kind, parameter, r)
				}
			}
			others = append(others, values)
		}
	}
}

func TestRaisingSamplesKeepsThePrefixAndTheSeedChangesIt(t *testing.T) {
	for _, kind := range []string{Random, Sobol, Morris} {
		few, reseeded := rows(unitCube(kind, 10, 4)), unitCube(kind, 10, 4)
		if more := rows(unitCube(kind, 37, 4)); !reflect.DeepEqual(few, more[:len(few)]) {
			t.Errorf("%s: the first scenarios changed", kind)
		}
		reseeded.Seed++
		if reflect.DeepEqual(few, rows(reseeded)) {
			t.Errorf("%s: the seed has no effect", kind)
		}
	}
}

// A checkpoint's scenarios are known only by their index, so the draws must never change.
func TestDrawsAreStable(t *testing.T) {
	for kind, want := range map[string]string{
		Random: "[0.501831 0.679734 0.871176 0.630686]",
		LHS:    "[0.500525 0.937759 0.108592 0.614172]",
		Sobol:  "[0.981118 0.690236 0.757677 0.713486]",
		Morris: "[0.666667 1.000000 0.333333 0.666667]",
	} {
		if got := fmt.Sprintf("%.6f", rows(unitCube(kind, 10, 4))[9]); got != want {
			t.Errorf("%s: got %s, want %s", kind, got, want)
		}
	}
}

func TestSaltelliBlocks(t *testing.T) {
	const k, samples = 120, 64
	all := rows(unitCube(Sobol, samples, k))
	if len(all) != samples*(k+2) {
		t.Fatalf("got %d scenarios", len(all))
	}
	for block := range slices.Chunk(all, k+2) {
		for i := range k {
			want := slices.Clone(block[0])
			want[i] = block[k+1][i]
			if !slices.Equal(block[i+1], want) || want[i] == block[0][i] {
				t.Fatalf("scenario %d of a block is not A with parameter %d from B", i+1, i)
			}
		}
	}
	for i := range k {
		assertOneInEachStratum(t, column(all, i, k+2))
		assertOneInEachStratum(t, column(all[k+1:], i, k+2))
	}
}

func TestSobolIntegratesFarBetterThanChance(t *testing.T) {
	// The product has the mean 1, and 4096 random points miss it by 0.0074 on average.
	const dimensions, points, seeds = 10, 4096, 20
	var squares float64
	for seed := range uint64(seeds) {
		sequence, sum := newSobolSequence(dimensions, seed), 0.0
		for point := range uint32(points) {
			product := 1.0
			for d := range dimensions {
				product *= 1 + (sequence.at(point, d)-0.5)/2
			}
			sum += product
		}
		miss := sum/points - 1
		squares += miss * miss
	}
	if miss := math.Sqrt(squares / seeds); miss > 0.0074/20 {
		t.Errorf("the root mean square error is %v", miss)
	}
}

func TestMorrisMovesEachParameterOnceAsMoveSays(t *testing.T) {
	const k, samples = 5, 2000
	plan := unitCube(Morris, samples, k)
	plan.Levels = 6
	d, all := must(New(plan)).(*Trajectories), rows(plan)
	var stepsOfFirst [k]int
	for trajectory := range samples {
		path, taken := all[trajectory*(k+1):], map[int]bool{}
		for i := range k {
			step, delta := d.Move(int64(trajectory), i)
			want := slices.Clone(path[step])
			want[i] = path[step+1][i]
			if taken[step] || !slices.Equal(path[step+1], want) || math.Abs(delta) != 0.6 || !testenv.Near(want[i]-path[step][i], delta, 1e-12) {
				t.Fatalf("parameter %d should move by %v at step %d of %v", i, delta, step, path[:k+1])
			}
			taken[step] = true
			if i == 0 {
				stepsOfFirst[step]++
			}
		}
	}
	if slices.Min(stepsOfFirst[:]) < 330 {
		t.Errorf("the order of moves is uneven: %v", stepsOfFirst)
	}
}

func TestEveryDesignTakesTextAndUnboundedDistributions(t *testing.T) {
	words := List{spreadsheet.Text("a"), spreadsheet.Text("b"), spreadsheet.Text("c"), spreadsheet.Text("d")}
	for _, kind := range sampledKinds {
		d := must(New(Plan{Kind: kind, Samples: 2000, Levels: 4, Values: []Values{words, must(NewDistribution("normal", []float64{5, 1}))}}))
		out, shares, mean := make(List, 2), map[string]float64{}, 0.0
		for i := range d.Len() {
			d.At(i, out)
			shares[out[0].Text] += 1 / float64(d.Len())
			mean += out[1].Number / float64(d.Len())
		}
		for _, word := range words {
			if !testenv.Near(shares[word.Text], 0.25, 0.04) {
				t.Errorf("%s: the words have the shares %v", kind, shares)
			}
		}
		if !testenv.Near(mean, 5, 0.02) || !d.IsText(0) || d.IsText(1) {
			t.Errorf("%s: the mean is %v, and IsText gives %v and %v", kind, mean, d.IsText(0), d.IsText(1))
		}
	}
}

func BenchmarkAt(b *testing.B) {
	for _, kind := range sampledKinds {
		b.Run(kind, func(b *testing.B) {
			d, out := must(New(unitCube(kind, 10_000_000, 5))), make(List, 5)
			b.ReportAllocs()
			for i := int64(0); b.Loop(); i++ {
				d.At(i%d.Len(), out)
			}
		})
	}
}
