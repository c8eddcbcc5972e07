package record

import (
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// blockCells is the size at which a block is handed over to be written.
const blockCells = 1 << 16

// Facts are what a plan tells the recorder of its scenario.
type Facts struct {
	// Coordinates fills in a point's coordinates. It is set before the first point is recorded, and
	// must answer for every recorded point until the scenario is finished.
	Coordinates func(point int64, out []spreadsheet.Value)
	// Total is the number of points, which a plan sets where the shape does not give it.
	Total int64
	// Shares replaces the share of points with another estimate: hits in draws, by a solution's first point.
	Shares func(firstPoint int64) (hits, draws int64)
	// Axes are those of the frontier's objectives, if the plan knows them.
	Axes []pareto.Axis
	// Frontier, if set, goes into the manifest with its size and hypervolume.
	Frontier *manifest.Frontier
}

// Recorder merges one scenario's points, in order, into rows of every table.
type Recorder struct {
	Facts
	layout   *Layout
	scenario int64
	vary     []spreadsheet.Value
	block    *Block
	handOver func(*Block) (*Block, error)

	next       int64
	index      solutionIndex
	candidates candidates
	best       []recorded
}

// recorded is a point with its number and its solution's.
type recorded struct {
	Point
	index, id int64
}

// NewRecorder records into a block. When that is full, and at the end, handOver takes it and returns
// an empty one. If handOver is nil, the block just grows.
func NewRecorder(into *Block, scenario int64, vary []spreadsheet.Value, handOver func(*Block) (*Block, error)) *Recorder {
	return &Recorder{layout: into.layout, scenario: scenario, vary: vary[:min(len(vary), len(into.layout.Vary))], block: into, handOver: handOver}
}

// Record takes the scenario's next points, in parts that cannot make a block much larger than full.
func (r *Recorder) Record(points []Point) error {
	l := r.layout
	cells := len(l.Tables[ResultsTable].Fields) + len(l.Tables[VariablesTable].Fields)*l.Variables + len(l.Tables[DualsTable].Fields)*l.Rows
	for part := range slices.Chunk(points, max(1, blockCells/cells)) {
		if err := r.recordPart(part); err != nil {
			return err
		}
	}
	return nil
}

func (r *Recorder) recordPart(points []Point) error {
	ids := make([]int64, len(points))
	for i := range points {
		p, index := &points[i], r.next+int64(i)
		ids[i] = frame.NullInt
		if p.Solution != nil {
			// A solution that several points share has one set of measures, so it is a candidate once.
			isNew := p.Solution.count == nil || !p.Solution.count.offered
			ids[i] = r.count(p.Solution, index)
			if p.Status == Optimal && (isNew || r.layout.ofChoices()) {
				p.Solution.count.offered = true
				r.consider(*p, index, ids[i])
			}
		}
		if p.Duals != nil {
			appendDetails(r.block.Frames[DualsTable], r.scenario, index, p.Duals)
		}
	}
	r.appendResults(r.block.Frames[ResultsTable], points, ids, func(i int) int64 { return r.next + int64(i) })
	r.next += int64(len(points))
	if len(r.index.counts) >= maxIndexed {
		if err := r.writeSolutions(); err != nil {
			return err
		}
	}
	return r.handOverIfFull()
}

// consider offers an optimal point to the frontier and to the best choices.
func (r *Recorder) consider(p Point, index, id int64) {
	l := r.layout
	if l.Filter != nil && !r.candidates.listed {
		r.candidates.offer(index, id, p.Solution.Measures, l.criteria(p.Solution), r.Axes)
	}
	if !l.ofChoices() {
		return
	}
	sign := 1.0
	if l.Maximize {
		sign = -1
	}
	beats := func(a, b float64) bool { return sign*(b-a) > sameObjective*max(math.Abs(a), math.Abs(b), leastSize) }
	if len(r.best) > 0 && beats(r.best[0].Objective, p.Objective) {
		return
	}
	if len(r.best) > 0 && beats(p.Objective, r.best[0].Objective) {
		r.best = slices.DeleteFunc(r.best, func(other recorded) bool { return beats(p.Objective, other.Objective) })
	}
	p.Solution, p.Duals = &Solution{Measures: p.Solution.Measures}, nil // lets the point's batch be freed
	r.best = append(r.best, recorded{p, index, id})
}

func (r *Recorder) handOverIfFull() (err error) {
	if r.handOver != nil && r.block.cells() >= blockCells {
		r.block, err = r.handOver(r.block)
	}
	return err
}

// Finish writes the rows that depend on all of the scenario's points.
func (r *Recorder) Finish() error {
	if err := r.writeSolutions(); err != nil {
		return err
	}
	for _, b := range r.best {
		r.appendResults(r.block.Frames[BestTable], []Point{b.Point}, []int64{b.id}, func(int) int64 { return b.index })
	}
	if r.layout.Filter != nil {
		if err := r.writeFrontier(); err != nil {
			return err
		}
	}
	if r.handOver == nil {
		return nil
	}
	_, err := r.handOver(r.block)
	return err
}

// Append adds a row to one of the analysis's own tables, with a cell for each of its columns.
// A number stands for an integer or a truth value too, and a blank cell is null.
func (r *Recorder) Append(table string, cells ...spreadsheet.Value) error {
	at := slices.IndexFunc(r.layout.Own, func(own Table) bool { return own.Name == table })
	if at < 0 || len(cells) != len(r.layout.Own[at].Fields) {
		return fmt.Errorf("the analysis declares no table %s of %d columns", table, len(cells))
	}
	for k, column := range r.appendLead(r.block.Frames[commonTables+at], 1) {
		AppendValue(column, 1, cells[k])
	}
	return r.handOverIfFull()
}

// Notes are those of the block being filled, to add to at once.
func (r *Recorder) Notes() *Notes { return &r.block.Notes }
