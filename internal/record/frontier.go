package record

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// leastBetweenFilters keeps filtering rare while a frontier is small.
const leastBetweenFilters = 4096

// candidates are the points that may be on a scenario's frontier. They are held flat, since a fine grid has millions.
type candidates struct {
	points, ids []int64
	measures    []float64 // each candidate's, one after another
	vectors     []float64 // likewise, its objectives in the minimised sense
	kept        int       // after the last filtering
	// listed says that the plan gave the frontier's rows, which are then not filtered; cells are their own columns.
	listed bool
	cells  [][]spreadsheet.Value
}

func (c *candidates) add(point, id int64, measures, vector []float64) {
	c.points, c.ids = append(c.points, point), append(c.ids, id)
	c.measures, c.vectors = append(c.measures, measures...), append(c.vectors, vector...)
}

// offer adds a point, unless one of its objectives has no value.
func (c *candidates) offer(point, id int64, measures, vector []float64, axes []pareto.Axis) {
	if slices.ContainsFunc(vector, math.IsNaN) {
		return
	}
	c.add(point, id, measures, vector)
	if len(c.points) > 2*c.kept+leastBetweenFilters {
		c.filter(axes)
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

func (c *candidates) filter(axes []pareto.Axis) {
	var kept candidates
	vectors := c.objectives()
	for _, i := range pareto.Filter(vectors, axes...) {
		kept.add(c.points[i], c.ids[i], c.measuresOf(i), vectors[i])
	}
	kept.kept = len(kept.points)
	*c = kept
}

// RecordOnFrontier records a point that has a solution, and makes it the frontier's next row, with
// cells for the layout's FrontierColumns. A scenario's frontier is then these rows alone, unfiltered.
func (r *Recorder) RecordOnFrontier(p Point, cells ...spreadsheet.Value) error {
	c, number := &r.candidates, r.next
	if !c.listed {
		*c = candidates{listed: true}
	}
	if err := r.Record([]Point{p}); err != nil {
		return err
	}
	c.add(number, p.Solution.count.id, p.Solution.Measures, r.layout.criteria(p.Solution))
	c.cells = append(c.cells, cells)
	return nil
}

func (r *Recorder) writeFrontier() error {
	c, l, order := &r.candidates, r.layout, r.layout.frontierOrder()
	if !c.listed {
		c.filter(r.Axes)
	}
	vectors := c.objectives()
	for i, id := range c.ids {
		rest := r.appendLead(r.block.Frames[FrontierTable], 1)
		for _, column := range order {
			fill(&rest.next().Floats, 1, c.measuresOf(i)[column])
		}
		if l.ofChoices() {
			r.appendCoordinates(&rest, c.points[i:i+1])
		}
		fill(&rest.next().Ints, 1, id)
		if l.Rates {
			fill(&rest.next().Floats, 1, tradeoffRate(l.Filter, vectors[i:]))
		}
		for k, column := range rest {
			var cell spreadsheet.Value
			if c.listed && k < len(c.cells[i]) {
				cell = c.cells[i][k]
			}
			AppendValue(column, 1, cell)
		}
		if err := r.handOverIfFull(); err != nil {
			return err
		}
	}
	if r.Frontier != nil {
		notes := &r.block.Notes
		notes.Incomplete = notes.Incomplete || !r.Frontier.Complete
		if r.scenario < manifest.MaxListed {
			notes.Frontiers = append(notes.Frontiers, r.describeFrontier(vectors))
		}
	}
	return nil
}

// tradeoffRate is the slope, in the user's sense, from the first of the vectors to the second.
func tradeoffRate(goals []Criterion, vectors [][]float64) float64 {
	if len(vectors) < 2 {
		return math.NaN()
	}
	return goals[0].Sign * goals[1].Sign * (vectors[1][1] - vectors[0][1]) / (vectors[1][0] - vectors[0][0])
}

func (r *Recorder) describeFrontier(vectors [][]float64) manifest.Frontier {
	f := *r.Frontier
	f.Scenario, f.Points = r.scenario, int64(len(vectors))
	if len(vectors) == 0 {
		return f
	}
	reference := pareto.Reference(vectors)
	if volume, ok := pareto.Hypervolume(vectors, reference); ok && !math.IsInf(volume, 0) {
		f.Hypervolume = &volume
	}
	for k, c := range r.layout.Filter {
		f.Reference = append(f.Reference, c.Sign*reference[k]+0)
	}
	return f
}
