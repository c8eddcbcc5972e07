package sweep

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// leastBetweenFilters keeps filtering rare while a frontier is small.
const leastBetweenFilters = 4096

// candidates are the points that may be on a scenario's frontier. They are held flat, since a fine grid has millions.
type candidates struct {
	axes        []pareto.Axis // of the objectives, if a plan knows them
	points, ids []int64
	measures    []float64 // each candidate's, one after another
	vectors     []float64 // likewise, its objectives in the minimised sense
	kept        int       // after the last filtering
}

func (c *candidates) add(point, id int64, measures, vector []float64) {
	c.points, c.ids = append(c.points, point), append(c.ids, id)
	c.measures, c.vectors = append(c.measures, measures...), append(c.vectors, vector...)
}

// offer adds a point, unless one of its objectives has no value.
func (c *candidates) offer(point, id int64, measures, vector []float64) {
	if slices.ContainsFunc(vector, math.IsNaN) {
		return
	}
	c.add(point, id, measures, vector)
	if len(c.points) > 2*c.kept+leastBetweenFilters {
		c.filter()
	}
}

func (c *candidates) measuresOf(i int) []float64 {
	width := len(c.measures) / len(c.points)
	return c.measures[i*width : (i+1)*width]
}

func (c *candidates) objectives() [][]float64 {
	if len(c.points) == 0 {
		return nil
	}
	return slices.AppendSeq(make([][]float64, 0, len(c.points)), slices.Chunk(c.vectors, len(c.vectors)/len(c.points)))
}

func (c *candidates) filter() {
	kept := candidates{axes: c.axes}
	vectors := c.objectives()
	for _, i := range pareto.Filter(vectors, c.axes...) {
		kept.add(c.points[i], c.ids[i], c.measuresOf(i), vectors[i])
	}
	kept.kept = len(kept.points)
	*c = kept
}

func (r *recorder) writeFrontier() error {
	c, o, order := &r.candidates, &r.study.outline, r.study.frontierOrder()
	c.filter()
	vectors := c.objectives()
	for i, id := range c.ids {
		rest := r.appendLead(r.chunk.frames[frontierTable], 1)
		for _, column := range order {
			fill(&rest.next().Floats, 1, c.measuresOf(i)[column])
		}
		if o.bilevel {
			r.appendCoordinates(&rest, c.points[i:i+1])
		}
		fill(&rest.next().Ints, 1, id)
		if len(rest) > 0 {
			fill(&rest.next().Floats, 1, tradeoffRate(o.filter, vectors[i:]))
		}
		if err := r.handOverIfFull(); err != nil {
			return err
		}
	}
	if r.frontier != nil {
		notes := &r.chunk.notes
		notes.Incomplete = notes.Incomplete || !r.frontier.Complete
		if r.scenario < manifest.MaxListed {
			notes.Frontiers = append(notes.Frontiers, r.describeFrontier(vectors))
		}
	}
	return nil
}

// tradeoffRate is the slope, in the user's sense, from the first of the vectors to the second.
func tradeoffRate(goals []*goal, vectors [][]float64) float64 {
	if len(vectors) < 2 {
		return math.NaN()
	}
	return goals[0].sign * goals[1].sign * (vectors[1][1] - vectors[0][1]) / (vectors[1][0] - vectors[0][0])
}

func (r *recorder) describeFrontier(vectors [][]float64) manifest.Frontier {
	f := *r.frontier
	f.Scenario, f.Points = r.scenario, int64(len(vectors))
	if len(vectors) == 0 {
		return f
	}
	reference := pareto.Reference(vectors)
	if volume, ok := pareto.Hypervolume(vectors, reference); ok && !math.IsInf(volume, 0) {
		f.Hypervolume = &volume
	}
	f.Reference = inUsersSense(r.study.outline.filter, reference)
	return f
}

func inUsersSense(goals []*goal, minimised []float64) []float64 {
	vector := make([]float64, len(goals))
	for k, g := range goals {
		vector[k] = g.sign*minimised[k] + 0
	}
	return vector
}
