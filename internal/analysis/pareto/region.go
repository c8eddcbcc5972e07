package pareto

import (
	"cmp"
	"math"
	"slices"
)

// Region is the part of objective space where a nondominated point may still lie, as a union of
// zones below local upper bounds (Klamroth, Lacour and Vanderpooten, 2015). A zone is explored by
// minimising the first objective with only the others bounded, which also settles every zone in
// its shadow (Tamby and Vanderpooten, 2021).
type Region struct {
	margin []float64
	ideal  []float64
	worst  []float64
	zones  []*Zone
	points [][]float64
	proofs [][]float64
	// Contradicted says that a point turned up where an earlier answer allowed none.
	Contradicted bool
}

// Zone holds the points strictly below Upper.
type Zone struct {
	Upper []float64
	// Parent is the first objective of the point that made the zone.
	Parent float64
	closed bool
}

// NewRegion starts with all the space above the ideal point.
// Values of objective k that differ by less than margin[k] are equal.
func NewRegion(ideal, margin []float64) *Region {
	everything := slices.Repeat([]float64{math.Inf(1)}, len(ideal))
	return &Region{margin: margin, ideal: ideal, worst: slices.Clone(ideal), zones: []*Zone{{Upper: everything}}}
}

// Add removes what a feasible point dominates. It reports whether that changed the region.
func (r *Region) Add(point []float64) bool {
	for _, proof := range r.proofs {
		r.Contradicted = r.Contradicted || r.below(point, proof, 0)
	}
	var split, others []*Zone
	for _, zone := range r.zones {
		if r.below(point, zone.Upper, 0) {
			split = append(split, zone)
		} else {
			others = append(others, zone)
		}
	}
	if split == nil {
		return false
	}
	r.points, r.zones = append(r.points, point), others
	for k := range point {
		r.worst[k] = max(r.worst[k], point[k])
		r.zones = append(r.zones, r.children(split, others, point, k)...)
	}
	return true
}

// children lowers bound k of the split zones to the point, and drops those inside another zone.
func (r *Region) children(split, others []*Zone, point []float64, k int) []*Zone {
	if point[k] < r.ideal[k]+r.margin[k] {
		return nil
	}
	rivals := slices.DeleteFunc(slices.Clone(others), func(z *Zone) bool { return math.Abs(z.Upper[k]-point[k]) >= r.margin[k] })
	var children []*Zone
	for _, parent := range split {
		child := &Zone{Upper: slices.Clone(parent.Upper), Parent: point[0], closed: parent.closed}
		child.Upper[k] = point[k]
		holds := func(z *Zone) bool { return r.within(child.Upper, z.Upper, 0) }
		if slices.ContainsFunc(rivals, holds) || slices.ContainsFunc(children, holds) {
			continue
		}
		child.closed = child.closed || slices.ContainsFunc(r.proofs, func(proof []float64) bool { return r.within(child.Upper, proof, 0) })
		children = append(slices.DeleteFunc(children, func(z *Zone) bool { return r.within(z.Upper, child.Upper, 0) }), child)
	}
	return children
}

// Prove records that, with the other objectives below the zone's bounds, the first is at least least.
func (r *Region) Prove(zone *Zone, least float64) {
	proof := slices.Clone(zone.Upper)
	proof[0] = least
	r.proofs = append(r.proofs, proof)
	for _, other := range r.zones {
		other.closed = other.closed || r.within(other.Upper, proof, 0)
	}
	for _, point := range r.points {
		r.Contradicted = r.Contradicted || r.below(point, proof, 0)
	}
}

// Close ends the search of a zone, whether or not it is proven empty.
func (r *Region) Close(zone *Zone) { zone.closed = true }

// Next returns up to n open zones, the widest first, leaving out those whose answer may follow
// from a zone that is being explored.
func (r *Region) Next(n int, exploring []*Zone) []*Zone {
	type candidate struct {
		zone  *Zone
		width float64
	}
	var open []candidate
	for _, zone := range r.zones {
		if !zone.closed {
			open = append(open, candidate{zone, r.width(zone)})
		}
	}
	slices.SortStableFunc(open, func(a, b candidate) int { return cmp.Compare(b.width, a.width) })
	var next []*Zone
	for _, c := range open {
		if len(next) >= n {
			break
		}
		shadows := func(other *Zone) bool { return r.within(c.zone.Upper, other.Upper, 1) }
		if !slices.ContainsFunc(exploring, shadows) && !slices.ContainsFunc(next, shadows) {
			next = append(next, c.zone)
		}
	}
	return next
}

// width is the zone's volume in the objectives after the first.
func (r *Region) width(zone *Zone) float64 {
	width := 1.0
	for k := 1; k < len(r.ideal); k++ {
		width *= min(zone.Upper[k], r.worst[k]+2*r.margin[k]) - r.ideal[k]
	}
	return width
}

// Admits reports whether a point meets the zone's bounds on the objectives after the first.
func (r *Region) Admits(zone *Zone, point []float64) bool { return r.below(point, zone.Upper, 1) }

// below reports a < b in every objective from the given one on.
func (r *Region) below(a, b []float64, from int) bool {
	for k := from; k < len(a); k++ {
		if a[k] > b[k]-r.margin[k] {
			return false
		}
	}
	return true
}

// within reports a ≤ b in every objective from the given one on.
func (r *Region) within(a, b []float64, from int) bool {
	for k := from; k < len(a); k++ {
		if a[k] > b[k]+r.margin[k] {
			return false
		}
	}
	return true
}
