package directions

import (
	"math/bits"
	"slices"
	"testing"
)

func TestPrimitivePolynomialsComeInTheKnownNumbers(t *testing.T) {
	// There are φ(2^n − 1) / n of degree n.
	want := []int{0, 1, 1, 2, 2, 6, 6, 18, 16, 48, 60}
	got := make([]int, len(want))
	for p := nextPrimitive(1); bits.Len32(p) <= len(want); p = nextPrimitive(p) {
		got[bits.Len32(p)-1]++
	}
	if !slices.Equal(got, want) {
		t.Errorf("polynomials by degree: got %v, want %v", got, want)
	}
}

func coordinate(v *Numbers, point int) (x uint32) {
	for i := range bits.Len(uint(point)) {
		x ^= v[i] * uint32(point>>i&1)
	}
	return x
}

// fillsEvenly counts the first 2^m points into a grid of 2^i × 2^j boxes.
func fillsEvenly(a, b *Numbers, m, i, j int) bool {
	counts := make([]int, 1<<(i+j))
	for point := range 1 << m {
		counts[coordinate(a, point)>>(digits-i)<<j|coordinate(b, point)>>(digits-j)]++
	}
	return slices.Max(counts) == slices.Min(counts)
}

func TestPairsMeetSobolsBound(t *testing.T) {
	// A pair's quality t is at most the sum of its polynomials' degrees less one each.
	degrees := []int{1, 1, 2, 3, 3, 4, 4, 5}
	all := First(len(degrees))
	const m = 12
	for a := range all {
		for b := range a {
			even := m - (degrees[a] - 1) - (degrees[b] - 1)
			for i := range even + 1 {
				if !fillsEvenly(&all[a], &all[b], m, i, even-i) {
					t.Errorf("dimensions %d and %d do not fill 2^%d × 2^%d boxes evenly", a, b, i, even-i)
				}
			}
		}
	}
}

func TestEveryPairOfManyDimensionsIsEvenInASmallSample(t *testing.T) {
	all := First(64)
	for a := range all {
		for b := range a {
			if !fillsEvenly(&all[a], &all[b], 9, 1, 1) {
				t.Errorf("512 points do not fill the quadrants of dimensions %d and %d evenly", a, b)
			}
		}
	}
	if !slices.Equal(First(10), all[:10]) {
		t.Error("the first dimensions depend on how many there are")
	}
}

func BenchmarkFirst200(b *testing.B) {
	for b.Loop() {
		First(200)
	}
}
