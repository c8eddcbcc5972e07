package envelope

import "slices"

// Region is the part of the domain in which one piece is the least.
type Region struct {
	// Piece is the number that Add returned.
	Piece    int
	Vertices []*Vertex
}

// Regions lists the pieces that are the only least somewhere, in the order in which they were added.
func (e *Envelope) Regions() (regions []Region) {
	for number, c := range e.constraints {
		vertices := e.on(number)
		if c.piece == nil || len(vertices) == 0 {
			continue
		}
		shared := vertices[0].tight
		for _, v := range vertices[1:] {
			shared = common(shared, v.tight)
		}
		// A piece that only touches the envelope has all its vertices on some other constraint too.
		// A limit that every vertex is on is an equation of the domain, and shows nothing.
		hidden := slices.ContainsFunc(shared, func(other int) bool {
			count := len(e.on(other))
			if e.constraints[other].piece == nil {
				return count < len(e.vertices)
			}
			return count > len(vertices) || other < number
		})
		if !hidden {
			regions = append(regions, Region{number, slices.Clone(vertices)})
		}
	}
	return regions
}

// Centre is the mean of some vertices' places. It lies inside the face that they span.
func Centre(vertices []*Vertex) []float64 {
	first := vertices[0].At
	centre := make([]float64, len(first))
	for k := range centre {
		for _, v := range vertices {
			centre[k] += v.At[k] - first[k] // so that a coordinate that they share stays exact
		}
		centre[k] = first[k] + centre[k]/float64(len(vertices))
	}
	return centre
}

// Limits are functions that are all at least zero in the region, and nowhere else in the box.
func (e *Envelope) Limits(r Region) (limits []Affine) {
	var touching []int
	for _, v := range r.Vertices {
		touching = append(touching, v.tight...)
	}
	slices.Sort(touching)
	for _, number := range slices.Compact(touching) {
		switch c := e.constraints[number]; {
		case c.limit != nil:
			limits = append(limits, *c.limit)
		case c.piece != nil && number != r.Piece:
			limits = append(limits, c.piece.Minus(*e.constraints[r.Piece].piece))
		}
	}
	return limits
}

// Highest lists the vertices that tie for the greatest value.
func (e *Envelope) Highest() []*Vertex {
	vertices := e.Vertices()
	if len(vertices) == 0 {
		return nil
	}
	top := vertices[0]
	for _, v := range vertices {
		if v.Value > top.Value {
			top = v
		}
	}
	return slices.DeleteFunc(vertices, func(v *Vertex) bool {
		return v.Value < top.Value-e.tie.Relative*max(v.Size, top.Size, e.tie.LeastSize)
	})
}
