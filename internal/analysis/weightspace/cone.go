package weightspace

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
)

// Ray is a vertex of the least weighted sum of the known vectors, as a function of the weights.
type Ray struct {
	Weights []float64
	Value   float64
	// Size is that of the products summed in Value, to which its rounding is proportional.
	Size float64

	tight    set // the constraints that hold with equality: one a weight, then one a vector
	verified bool
}

// Verify records that no vector beats the ray.
func (r *Ray) Verify() { r.verified = true }

// NewestCut numbers the last of the vectors that are optimal at the ray.
func (r *Ray) NewestCut() int { return int(r.tight[len(r.tight)-1]) - len(r.Weights) }

// Slack is how far the vector's weighted sum lies above the ray: exactly 0 for a tie.
func (r *Ray) Slack(vector []float64) float64 {
	size := r.Size
	for i, weight := range r.Weights {
		size += math.Abs(weight * vector[i])
	}
	slack := Dot(r.Weights, vector) - r.Value
	if math.Abs(slack) <= tolerance.SameSum*size {
		return 0
	}
	return slack
}

// Cone is {(w, z): w ≥ 0, z ≤ w·y for every known y}, kept by its extreme rays.
type Cone struct {
	terms, constraints int
	rays               []*Ray // the first points straight down, and is never cut off
	// setTests counts comparisons of rays. Past the budget, a cut is abandoned and the cone is useless.
	setTests, budget float64
}

// NewCone knows one vector.
func NewCone(first []float64) *Cone {
	terms := len(first)
	c := &Cone{terms: terms, constraints: terms + 1, budget: math.Inf(1)}
	for i := -1; i < terms; i++ {
		r := &Ray{Weights: make([]float64, terms), Value: -1, verified: i < 0}
		for other := range terms {
			if other != i {
				r.tight.add(other)
			}
		}
		if i >= 0 {
			r.Weights[i], r.Value, r.Size = 1, first[i], math.Abs(first[i])
			r.tight.add(terms)
		}
		c.rays = append(c.rays, r)
	}
	return c
}

// Rays counts the rays.
func (c *Cone) Rays() int { return len(c.rays) }

// Comparisons counts the work of all cuts.
func (c *Cone) Comparisons() float64 { return c.setTests }

// Unverified lists the rays that a vector may yet beat.
func (c *Cone) Unverified() []*Ray {
	return slices.DeleteFunc(slices.Clone(c.rays), func(r *Ray) bool { return r.verified })
}

func (c *Cone) firstUnverified() *Ray {
	for _, r := range c.rays {
		if !r.verified {
			return r
		}
	}
	return nil
}

// Cut adds the constraint z ≤ w·vector, if the vector beats a ray that is not verified, and says whether it did.
func (c *Cone) Cut(vector []float64) bool {
	if !slices.ContainsFunc(c.rays, func(r *Ray) bool { return !r.verified && r.Slack(vector) < 0 }) {
		return false
	}
	slacks, touched := make([]float64, len(c.rays)), make([]bool, c.constraints)
	for i, r := range c.rays {
		slacks[i] = r.Slack(vector)
		if slacks[i] < 0 {
			for _, constraint := range r.tight {
				touched[constraint] = true
			}
		}
	}
	// Only a ray that shares enough constraints with a lost one can be adjacent to it, or show that another is not.
	var around []int
	for i, r := range c.rays {
		if r.tight.count(touched) >= c.terms-1 {
			around = append(around, i)
		}
	}
	var created []*Ray
	clear(touched)
	for i, lost := range c.rays {
		if slacks[i] >= 0 || c.setTests > c.budget {
			continue
		}
		var near []int
		lost.tight.mark(touched, true)
		for _, j := range around {
			if j != i && c.rays[j].tight.count(touched) >= c.terms-1 {
				near = append(near, j)
			}
		}
		lost.tight.mark(touched, false)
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
	kept := c.rays[:0]
	for i, r := range c.rays {
		if slacks[i] == 0 {
			r.tight.add(c.constraints)
		}
		if slacks[i] >= 0 {
			kept = append(kept, r)
		}
	}
	c.rays, c.constraints = append(kept, created...), c.constraints+1
	return true
}

// between combines two rays into the one that meets the vector's constraint.
func between(a *Ray, shareA float64, b *Ray, shareB float64, vector []float64, tight set) *Ray {
	r := &Ray{Weights: make([]float64, len(vector)), tight: tight}
	for i := range r.Weights {
		r.Weights[i] = float64(shareA*a.Weights[i]) + float64(shareB*b.Weights[i])
	}
	largest := slices.Max(r.Weights)
	for i := range r.Weights {
		r.Weights[i] /= largest
		r.Size += math.Abs(r.Weights[i] * vector[i])
	}
	r.Value = Dot(r.Weights, vector)
	return r
}

// Facets numbers the vectors that some weights make the only optimum, in the order of their cuts:
// those whose rays do not all lie on some other constraint too.
func (c *Cone) Facets() (found []int) {
	common := make([]set, c.constraints)
	for _, r := range c.rays {
		for _, constraint := range r.tight {
			if common[constraint] == nil {
				common[constraint] = r.tight
			} else if !common[constraint].within(r.tight) {
				common[constraint] = common[constraint].intersect(r.tight)
			}
		}
	}
	for index, shared := range common[c.terms:] {
		if len(shared) == 1 {
			found = append(found, index)
		}
	}
	return found
}

// set holds numbers of constraints, in ascending order.
type set []int32

// add takes a number above all others.
func (s *set) add(i int) { *s = append(*s, int32(i)) }

func (s set) has(i int) bool {
	_, found := slices.BinarySearch(s, int32(i))
	return found
}

func (s set) mark(marks []bool, value bool) {
	for _, i := range s {
		marks[i] = value
	}
}

func (s set) count(marked []bool) (count int) {
	for _, i := range s {
		if marked[i] {
			count++
		}
	}
	return count
}

func (s set) intersect(other set) (both set) {
	for _, i := range s {
		if other.has(int(i)) {
			both = append(both, i)
		}
	}
	return both
}

func (s set) within(other set) bool {
	at := 0
	for _, i := range s {
		for at < len(other) && other[at] < i {
			at++
		}
		if at == len(other) || other[at] != i {
			return false
		}
	}
	return true
}
