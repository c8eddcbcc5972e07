// Package weightspace answers questions on minimising a weighted sum of terms: which solutions some
// positive weights select, and which of them given weights select.
//
// The least weighted sum is a concave, piecewise linear function of the weights. Enumerate keeps the
// cone {(w, z): w ≥ 0, z ≤ w·y for every known y} by its extreme rays (the double description
// method) and solves at each ray. When no solve cuts a ray off, the cone is the function's
// hypograph, and its facets are the solutions (Benson's algorithm in its dual form).
package weightspace

import (
	"errors"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
)

// ErrTooLarge says that an enumeration passed one of its limits.
var ErrTooLarge = errors.New("too many solutions to enumerate")

// Limits of an enumeration. Its cost can grow exponentially with the number of terms.
const (
	MaxTerms     = 40
	MaxSolutions = 2000
	MaxSolves    = 50_000
	maxSetTests  = 2e9 // comparisons of rays: a few seconds
)

// Optimum is a solution and its terms' values.
type Optimum struct {
	X, Vector []float64
	// Weights, each in (0, 1], make it the only optimum. Enumerate sets them.
	Weights []float64
}

// Oracle solves for the given weights, which are 0 or more.
type Oracle func(weights []float64) (Optimum, error)

// Enumerate finds every vector that some positive weights make the only optimum, in about maxSolves calls at most.
func Enumerate(terms, maxSolves int, oracle Oracle) ([]Optimum, error) {
	first, err := oracle(slices.Repeat([]float64{1}, terms))
	if err != nil {
		return nil, err
	}
	c, known := NewCone(first.Vector), []Optimum{first}
	c.budget = maxSetTests
	for solves := 1; c.setTests <= maxSetTests; solves++ {
		r := c.firstUnverified()
		if r == nil {
			return selectable(c, known), nil
		}
		if solves >= maxSolves || len(c.rays) > maxSolves || len(known) > MaxSolutions {
			break
		}
		optimum, err := oracle(r.Weights)
		if err != nil {
			return nil, err
		}
		r.verified = r.Slack(optimum.Vector) >= 0
		if r.verified {
			continue
		}
		if slices.Contains(r.Weights, 0) {
			// A term of weight zero may take any value, and such a vector would add rays for nothing.
			better, err := oracle(Nudged(r.Weights))
			if err != nil {
				return nil, err
			}
			if r.Slack(better.Vector) < 0 {
				optimum = better
			}
		}
		known = append(known, optimum)
		c.Cut(optimum.Vector)
	}
	return nil, ErrTooLarge
}

// Nudged makes weights of zero just positive.
func Nudged(weights []float64) []float64 {
	positive := make([]float64, len(weights))
	for i, weight := range weights {
		positive[i] = weight + tolerance.LeastWeight
	}
	return positive
}

// selectable returns the facets' solutions, with weights from the middle of each.
func selectable(c *Cone, known []Optimum) (found []Optimum) {
	for _, index := range c.Facets() {
		optimum := known[index]
		optimum.Weights = make([]float64, c.terms)
		for _, r := range c.rays {
			if r.tight.has(c.terms + index) {
				for i, weight := range r.Weights {
					optimum.Weights[i] += weight
				}
			}
		}
		largest := slices.Max(optimum.Weights)
		for i := range optimum.Weights {
			optimum.Weights[i] /= largest
		}
		found = append(found, optimum)
	}
	return found
}
