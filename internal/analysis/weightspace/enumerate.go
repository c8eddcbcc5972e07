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
	"math"
	"math/bits"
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
	c, known := newCone(first.Vector), []Optimum{first}
	for solves := 1; c.setTests <= maxSetTests; solves++ {
		r := c.unverified()
		if r == nil {
			return c.facets(known), nil
		}
		if solves >= maxSolves || len(c.rays) > maxSolves || len(known) > MaxSolutions {
			break
		}
		optimum, err := oracle(r.weights)
		if err != nil {
			return nil, err
		}
		r.verified = r.slack(optimum.Vector) >= 0
		if r.verified {
			continue
		}
		if slices.Contains(r.weights, 0) {
			// A term of weight zero may take any value, and such a vector would add rays for nothing.
			better, err := oracle(nudged(r.weights))
			if err != nil {
				return nil, err
			}
			if r.slack(better.Vector) < 0 {
				optimum = better
			}
		}
		known = append(known, optimum)
		c.cut(optimum.Vector)
	}
	return nil, ErrTooLarge
}

func nudged(weights []float64) []float64 {
	positive := make([]float64, len(weights))
	for i, weight := range weights {
		positive[i] = weight + tolerance.LeastWeight
	}
	return positive
}

type ray struct {
	weights  []float64
	value    float64
	size     float64 // of the products summed in value, to which its rounding is proportional
	tight    set     // the constraints that hold with equality: one a weight, then one a vector
	verified bool
}

// slack is how far the vector's weighted sum lies above the ray: exactly 0 for a tie.
func (r *ray) slack(vector []float64) float64 {
	size := r.size
	for i, weight := range r.weights {
		size += math.Abs(weight * vector[i])
	}
	slack := Dot(r.weights, vector) - r.value
	if math.Abs(slack) <= tolerance.SameSum*size {
		return 0
	}
	return slack
}

type cone struct {
	terms, constraints int
	rays               []*ray // the first points straight down, and is never cut off
	setTests           float64
}

func newCone(first []float64) *cone {
	terms := len(first)
	c := &cone{terms: terms, constraints: terms + 1}
	for i := -1; i < terms; i++ {
		r := &ray{weights: make([]float64, terms), value: -1, verified: i < 0}
		for other := range terms {
			if other != i {
				r.tight.add(other)
			}
		}
		if i >= 0 {
			r.weights[i], r.value, r.size = 1, first[i], math.Abs(first[i])
			r.tight.add(terms)
		}
		c.rays = append(c.rays, r)
	}
	return c
}

func (c *cone) unverified() *ray {
	for _, r := range c.rays {
		if !r.verified {
			return r
		}
	}
	return nil
}

// cut adds the constraint z ≤ w·vector.
func (c *cone) cut(vector []float64) {
	slacks := make([]float64, len(c.rays))
	var kept, created []*ray
	for i, r := range c.rays {
		if slacks[i] = r.slack(vector); slacks[i] >= 0 {
			kept = append(kept, r)
		}
	}
	for i, lost := range c.rays {
		if slacks[i] >= 0 || c.setTests > maxSetTests {
			continue
		}
		// Only a ray that shares enough constraints can be adjacent, or show that another is not.
		var near []int
		for j, other := range c.rays {
			if j != i && lost.tight.shared(other.tight) >= c.terms-1 {
				near = append(near, j)
			}
		}
		c.setTests += float64(len(c.rays) + len(near)*len(near))
		for _, j := range near {
			if slacks[j] <= 0 {
				continue
			}
			edge := lost.tight.intersect(c.rays[j].tight)
			if !slices.ContainsFunc(near, func(k int) bool { return k != j && edge.within(c.rays[k].tight) }) {
				edge.add(c.constraints)
				created = append(created, between(lost, slacks[j], c.rays[j], -slacks[i], vector, edge))
			}
		}
	}
	for i, r := range c.rays {
		if slacks[i] == 0 {
			r.tight.add(c.constraints)
		}
	}
	c.rays, c.constraints = append(kept, created...), c.constraints+1
}

// between combines two rays into the one that meets the vector's constraint.
func between(a *ray, shareA float64, b *ray, shareB float64, vector []float64, tight set) *ray {
	r := &ray{weights: make([]float64, len(vector)), tight: tight}
	for i := range r.weights {
		r.weights[i] = float64(shareA*a.weights[i]) + float64(shareB*b.weights[i])
	}
	largest := slices.Max(r.weights)
	for i := range r.weights {
		r.weights[i] /= largest
		r.size += math.Abs(r.weights[i] * vector[i])
	}
	r.value = Dot(r.weights, vector)
	return r
}

// facets returns the vectors whose rays do not all lie on some other constraint too.
func (c *cone) facets(known []Optimum) []Optimum {
	var found []Optimum
	for index, optimum := range known {
		var common set
		centre := make([]float64, c.terms)
		for _, r := range c.rays {
			if !r.tight.has(c.terms + index) {
				continue
			}
			if common == nil {
				common = r.tight
			}
			common = common.intersect(r.tight)
			for i, weight := range r.weights {
				centre[i] += weight
			}
		}
		if common.shared(common) == 1 {
			largest := slices.Max(centre)
			for i := range centre {
				centre[i] /= largest
			}
			optimum.Weights = centre
			found = append(found, optimum)
		}
	}
	return found
}

// set holds small integers as bits.
type set []uint64

func (s *set) add(i int) {
	for len(*s) <= i/64 {
		*s = append(*s, 0)
	}
	(*s)[i/64] |= 1 << (i % 64)
}

func (s set) has(i int) bool { return i/64 < len(s) && s[i/64]>>(i%64)&1 == 1 }

func (s set) shared(other set) int {
	count := 0
	for i := range min(len(s), len(other)) {
		count += bits.OnesCount64(s[i] & other[i])
	}
	return count
}

func (s set) intersect(other set) set {
	both := make(set, min(len(s), len(other)))
	for i := range both {
		both[i] = s[i] & other[i]
	}
	return both
}

func (s set) within(other set) bool {
	for i, word := range s {
		if word != 0 && (i >= len(other) || word&^other[i] != 0) {
			return false
		}
	}
	return true
}
