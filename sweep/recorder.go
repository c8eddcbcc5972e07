package sweep

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
)

// chunkCells is the size at which a chunk is handed over to be written.
const chunkCells = 1 << 16

// recorder merges one scenario's points, in order, into rows of every table.
type recorder struct {
	study    *Study
	scenario int64
	vary     []spreadsheet.Value
	chunk    *chunk
	// handOver takes a full chunk and returns an empty one. If nil, the chunk just grows.
	handOver func(*chunk) (*chunk, error)

	// A plan sets these before it records.
	coordinates coordinatesFunc
	total       int64 // points in the scenario
	// shares replaces the share of points with another estimate: hits in draws, by a solution's first point.
	shares func(firstPoint int64) (hits, draws int64)
	// A plan may set these at any time; finish completes them.
	frontier *manifest.Frontier
	weights  *manifest.Weights

	next       int64
	register   register
	candidates candidates
	best       []recorded
}

// recorded is a point with its number and its solution's.
type recorded struct {
	point
	index, id int64
}

func (s *Study) newRecorder(scenario int64, into *chunk) *recorder {
	return &recorder{study: s, scenario: scenario, vary: s.varyAt(scenario), chunk: into, total: s.outline.points}
}

// record takes the scenario's next points, in parts that cannot make a chunk much larger than full.
func (r *recorder) record(points []point) error {
	s := r.study
	cells := len(s.schema[results]) + len(s.schema[variables])*s.size.variables + len(s.schema[duals])*s.size.rows
	for part := range slices.Chunk(points, max(1, chunkCells/cells)) {
		if err := r.recordPart(part); err != nil {
			return err
		}
	}
	return nil
}

func (r *recorder) recordPart(points []point) error {
	ids := make([]int64, len(points))
	for i := range points {
		p, index := &points[i], r.next+int64(i)
		ids[i] = frame.NullInt
		if p.solution != nil {
			// A solution that several points share has one set of measures, so it is a candidate once.
			isNew := p.solution.tally == nil || !p.solution.tally.offered
			ids[i] = r.count(p.solution, index)
			if p.status == optimal && (isNew || r.study.outline.bilevel) {
				p.solution.tally.offered = true
				r.consider(*p, index, ids[i])
			}
		}
		if p.duals != nil {
			appendDetails(r.chunk.frames[duals], r.scenario, index, p.duals)
		}
	}
	r.appendResults(r.chunk.frames[results], points, ids, func(i int) int64 { return r.next + int64(i) })
	r.next += int64(len(points))
	if len(r.register.tallies) >= maxRegistered {
		if err := r.writeSolutions(); err != nil {
			return err
		}
	}
	return r.handOverIfFull()
}

// consider offers an optimal point to the frontier and to the best choices.
func (r *recorder) consider(p point, index, id int64) {
	o := &r.study.outline
	if o.filter != nil {
		r.candidates.offer(index, id, p.solution.measures, values(o.filter, p.solution))
	}
	if !o.bilevel {
		return
	}
	sign := signOf(o.Objective.Maximize)
	beats := func(a, b float64) bool { return sign*(b-a) > lexico.Tie*max(math.Abs(a), math.Abs(b), 1e-3) }
	if len(r.best) > 0 && beats(r.best[0].objective, p.objective) {
		return
	}
	if len(r.best) > 0 && beats(p.objective, r.best[0].objective) {
		r.best = slices.DeleteFunc(r.best, func(other recorded) bool { return beats(p.objective, other.objective) })
	}
	p.solution, p.duals = &solution{measures: p.solution.measures}, nil // lets the point's batch be freed
	r.best = append(r.best, recorded{p, index, id})
}

func (r *recorder) handOverIfFull() (err error) {
	if r.handOver != nil && r.chunk.cells() >= chunkCells {
		r.chunk, err = r.handOver(r.chunk)
	}
	return err
}

// finish writes the rows that depend on all of the scenario's points.
func (r *recorder) finish() error {
	if err := r.writeSolutions(); err != nil {
		return err
	}
	for _, b := range r.best {
		r.appendResults(r.chunk.frames[best], []point{b.point}, []int64{b.id}, func(int) int64 { return b.index })
	}
	if r.weights != nil && r.scenario < manifest.MaxListed {
		r.chunk.notes.Weights = append(r.chunk.notes.Weights, r.describeWeights())
	}
	if r.study.outline.filter == nil {
		return nil
	}
	return r.writeFrontier()
}

// appendResults adds rows with the columns of `results`.
func (r *recorder) appendResults(f *frame.Frame, points []point, ids []int64, index func(int) int64) {
	n, o := len(points), &r.study.outline
	rest := r.appendLead(f, n)
	numbers := extend(&rest.next().Ints, n)
	for i := range numbers {
		numbers[i] = index(i)
	}
	r.appendCoordinates(&rest, numbers)
	statuses, objectives := extend(&rest.next().Texts, n), extend(&rest.next().Floats, n)
	if o.bilevel {
		followers := extend(&rest.next().Floats, n)
		for i := range points {
			followers[i] = points[i].follower
		}
	}
	gaps := extend(&rest.next().Floats, n)
	copy(extend(&rest.next().Ints, n), ids)
	messages := extend(&rest.next().Texts, n)
	for i := range points {
		p := &points[i]
		statuses[i], objectives[i], gaps[i], messages[i] = statusNames[p.status], p.objective, p.gap, p.message
	}
	for k, column := range rest {
		cells := extend(&column.Floats, n)
		for i := range points {
			cells[i] = math.NaN()
			if points[i].solution != nil {
				cells[i] = points[i].solution.measures[k]
			}
		}
	}
}

// columns are those of a table that are still to be filled for some new rows.
type columns []*frame.Column

func (c *columns) next() *frame.Column {
	first := (*c)[0]
	*c = (*c)[1:]
	return first
}

// appendLead adds the scenario and its parameters to n new rows.
func (r *recorder) appendLead(f *frame.Frame, n int) columns {
	rest := columns(f.Columns)
	fill(&rest.next().Ints, n, r.scenario)
	for _, value := range r.vary {
		appendValue(rest.next(), n, value)
	}
	return rest
}

func (r *recorder) appendCoordinates(rest *columns, points []int64) {
	at := make([]spreadsheet.Value, len(r.study.outline.coordinates))
	if len(at) == 0 {
		return
	}
	for _, index := range points {
		if r.coordinates != nil {
			r.coordinates(index, at)
		}
		for k, value := range at {
			appendValue((*rest)[k], 1, value)
		}
	}
	*rest = (*rest)[len(at):]
}

func appendValue(column *frame.Column, n int, value spreadsheet.Value) {
	switch {
	case column.Type == frame.Text:
		fill(&column.Texts, n, value.String())
	case value.IsNumber:
		fill(&column.Floats, n, value.Number)
	default:
		fill(&column.Floats, n, math.NaN())
	}
}

// appendDetails adds rows to `variables` or `duals`.
func appendDetails(f *frame.Frame, scenario, owner int64, n *namedValues) {
	fill(&f.Columns[0].Ints, len(n.index), scenario)
	fill(&f.Columns[1].Ints, len(n.index), owner)
	names := extend(&f.Columns[2].Texts, len(n.index))
	for i, at := range n.index {
		names[i] = n.names[at]
	}
	copy(extend(&f.Columns[3].Floats, len(n.values)), n.values)
}

// extend lengthens a column by n and returns the new cells, which the caller must set.
func extend[T any](column *[]T, n int) []T {
	old := len(*column)
	if old+n > cap(*column) {
		*column = slices.Grow(*column, max(n, old)) // append alone grows a long column by only a quarter
	}
	*column = (*column)[:old+n]
	return (*column)[old:]
}

func fill[T any](column *[]T, n int, value T) {
	cells := extend(column, n)
	for i := range cells {
		cells[i] = value
	}
}
