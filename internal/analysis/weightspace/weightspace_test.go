package weightspace_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
)

func among(vectors [][]float64) weightspace.Oracle {
	chooser := weightspace.NewChooser(vectors)
	return func(weights []float64) (weightspace.Optimum, error) {
		best, _ := chooser.Best(weights)
		return weightspace.Optimum{Vector: vectors[best]}, nil
	}
}

// onSphere returns points that are each the only optimum for the weights opposite to them.
func onSphere(seed uint64, terms, n int) (vectors [][]float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range n {
		vector := make([]float64, terms)
		for i := range vector {
			vector[i] = random.Float64()
		}
		length := math.Sqrt(weightspace.Dot(vector, vector))
		for i := range vector {
			vector[i] *= -math.Pow(100, float64(i%3)) / length
		}
		vectors = append(vectors, vector)
	}
	return vectors
}

func TestEnumerateFindsTheCornersAndNoMidpoints(t *testing.T) {
	const corners = 25
	for seed := range uint64(20) {
		terms := 2 + int(seed%5)
		sphere := onSphere(seed, terms, corners)
		var vectors [][]float64
		for i := 1; i < corners; i++ {
			middle := make([]float64, terms)
			for k := range middle {
				middle[k] = (sphere[i][k] + sphere[i-1][k]) / 2
			}
			vectors = append(vectors, middle)
		}
		oracle := among(append(vectors, sphere...))
		found, err := weightspace.Enumerate(terms, weightspace.MaxSolves, oracle)
		if err != nil || len(found) != corners {
			t.Fatalf("seed %d: got %d solutions, %v", seed, len(found), err)
		}
		for _, optimum := range found {
			if again, _ := oracle(optimum.Weights); &again.Vector[0] != &optimum.Vector[0] {
				t.Fatalf("seed %d: %v does not select %v", seed, optimum.Weights, optimum.Vector)
			}
		}
	}
}

func TestEnumerateStopsAtItsBudget(t *testing.T) {
	if _, err := weightspace.Enumerate(5, 30, among(onSphere(1, 5, 100))); !errors.Is(err, weightspace.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestDrawsAreUniformAndIndependent(t *testing.T) {
	const draws, bins = 64_000, 4
	var counts [bins * bins * bins]float64
	this, next := make([]float64, 2), make([]float64, 2)
	for index := range int64(draws) {
		weightspace.Draw(1, 2*index, this)
		weightspace.Draw(1, 2*index+1, next)
		counts[(int(bins*this[0])*bins+int(bins*this[1]))*bins+int(bins*next[0])]++
	}
	chiSquare, expected := 0.0, float64(draws/len(counts))
	for _, count := range counts {
		chiSquare += (count - expected) * (count - expected) / expected
	}
	if chiSquare > 103.4 { // the 99.9% point for 63 degrees of freedom
		t.Errorf("chi-square is %g", chiSquare)
	}
}

func TestShareInterval(t *testing.T) {
	// By hand: centre (10 + 1.9207) / 103.8415, half-width 1.96 × √(9 + 0.9604) / 103.8415.
	if low, high := weightspace.ShareInterval(10, 100); math.Abs(low-0.05523) > 1e-5 || math.Abs(high-0.17437) > 1e-5 {
		t.Errorf("got %g to %g", low, high)
	}
}
