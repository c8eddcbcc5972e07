package tour

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The shortest path through n even points of the unit square is about 0.71 √n long (Beardwood, Halton and Hammersley).
func TestAPathVisitsEveryPointAndIsNearlyShortest(t *testing.T) {
	for _, n := range []int{0, 1, 2, 300, 5000} {
		r := rand.New(rand.NewPCG(uint64(n), 1))
		points := make([][]float64, n)
		for i := range points {
			points[i] = []float64{r.Float64(), r.Float64()}
		}
		order, length := Order(points, []float64{0, 0}), 0.0
		for at := 1; at < n; at++ {
			length += math.Sqrt(Distance(points[order[at-1]], points[order[at]]))
		}
		if length > 0.85*math.Sqrt(float64(n)) {
			t.Errorf("the path through %d points is %.2f long", n, length)
		}
		if slices.Sort(order); len(slices.Compact(order)) != n {
			t.Errorf("the path through %d points misses some", n)
		}
	}
}

func TestPointsWithoutCoordinatesKeepTheirOrder(t *testing.T) {
	if order := Order(make([][]float64, 3000), nil); !slices.IsSorted(order) {
		t.Error("they were reordered")
	}
}
