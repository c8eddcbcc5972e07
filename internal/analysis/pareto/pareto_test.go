package pareto_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
)

const side = 6

// cloud puts points near the plane on which the objectives sum to a constant, so that many are nondominated.
func cloud(seed uint64, objectives, n int) (points [][]float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	for len(points) < n {
		point, sum := make([]float64, objectives), 0
		for k := range point {
			value := random.IntN(side)
			point[k], sum = float64(value), sum+value
		}
		if sum >= 2*objectives {
			points = append(points, point)
		}
	}
	return points
}

func byPairs(points [][]float64) (kept []int) {
	for i, point := range points {
		beaten := false
		for j, other := range points {
			beaten = beaten || (pareto.AtMost(other, point) && (j < i || !slices.Equal(other, point)))
		}
		if !beaten {
			kept = append(kept, i)
		}
	}
	slices.SortFunc(kept, func(a, b int) int { return slices.Compare(points[a], points[b]) })
	return kept
}

func TestFilterAgreesWithComparingAllPairs(t *testing.T) {
	for seed := range uint64(30) {
		points := cloud(seed, 1+int(seed%5), 600)
		if got, want := pareto.Filter(points), byPairs(points); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestFilterSeesThroughRoundingButNotWholeNumbers(t *testing.T) {
	if got := pareto.Filter([][]float64{{0.3, 5}, {0.1 + 0.2 + 1e-15, 4}}); !slices.Equal(got, []int{1}) {
		t.Errorf("a point that is better only by rounding is kept: %v", got)
	}
	if got := pareto.Filter([][]float64{{1e12, 5}, {1e12 + 1, 4}}); len(got) != 2 {
		t.Errorf("large whole numbers are taken as equal: %v", got)
	}
}

func TestHypervolumeAgreesWithCountingCells(t *testing.T) {
	for seed := range uint64(100) {
		objectives := 1 + int(seed%5)
		points, want := cloud(seed, objectives, 12), 0.0
		for index := range int(math.Pow(side, float64(objectives))) {
			cell := make([]float64, objectives)
			for k := range cell {
				cell[k], index = float64(index%side), index/side
			}
			if slices.ContainsFunc(points, func(point []float64) bool { return pareto.AtMost(point, cell) }) {
				want++
			}
		}
		if got, ok := pareto.Hypervolume(points, slices.Repeat([]float64{side}, objectives)); !ok || got != want {
			t.Fatalf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}

func TestRegionFindsEveryPoint(t *testing.T) {
	for seed := range uint64(60) {
		objectives := 2 + int(seed%4)
		points := cloud(seed, objectives, 80)
		region := pareto.NewRegion(make([]float64, objectives), slices.Repeat([]float64{0.5}, objectives))
		var found [][]float64
		for zones := region.Next(4, nil); zones != nil; zones = region.Next(4, nil) {
			for _, zone := range zones {
				best := []float64{math.Inf(1)}
				for _, point := range points {
					if region.Admits(zone, point) && point[0] < best[0] {
						best = point
					}
				}
				if len(best) > 1 && region.Add(best) {
					found = append(found, best)
				}
				region.Prove(zone, best[0])
			}
		}
		front := func(all [][]float64) (kept [][]float64) {
			for _, i := range byPairs(all) {
				kept = append(kept, all[i])
			}
			return kept
		}
		if !reflect.DeepEqual(front(found), front(points)) || region.Contradicted {
			t.Fatalf("seed %d: got %v, want %v", seed, front(found), front(points))
		}
	}
}

func TestRegionNoticesAPointThatAProofExcludes(t *testing.T) {
	region := pareto.NewRegion([]float64{0, 0}, []float64{0.5, 0.5})
	region.Prove(region.Next(1, nil)[0], 3)
	region.Add([]float64{2, 1})
	if !region.Contradicted {
		t.Error("the contradiction went unnoticed")
	}
}
