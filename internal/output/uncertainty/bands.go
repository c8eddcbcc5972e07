package uncertainty

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

var bandPercentiles = []int{5, 25, 50, 75, 95}

// bands holds the scenarios' attainment: at each cell, which is a level of every bounded objective,
// the best value of the first objective that keeps within those levels. All values are ones to
// minimise, and +Inf stands for a cell that a scenario cannot reach.
type bands struct {
	goals       []manifest.Goal
	units       []string
	axes        []axis
	interpolate bool

	counted  int64
	attained []int64 // by cell, the last axis fastest
	// sample holds the attainment of every counted scenario, or of a random sample of sampleSize.
	sample     [][]float64
	sampleSize int
	source     *rand.PCG
}

// writeBands writes quantiles of the scenarios' frontiers.
func (s *study) writeBands(ctx context.Context) error {
	goals := s.findings.Analysis.Frontier
	if levelsEach(len(goals)-1) < 2 {
		s.warn("there are no frontier_bands: %d objectives have too many combinations of levels", len(goals))
		return nil
	}
	// Between the points of three or more objectives lie faces, which the table does not give.
	b := &bands{goals: goals, interpolate: s.findings.Analysis.Linear && len(goals) == 2, source: rand.NewPCG(s.scenarios.Seed, 0)}
	p := s.newPass(ctx)
	b.axes = p.chooseAxes(goals[1:], b.interpolate)
	b.gather(p)
	if err := p.close(); err != nil {
		return err
	}
	s.warnOfDoubt("frontier_bands", s.design.Len()-b.counted)
	if b.counted > int64(b.sampleSize) {
		s.warn("the quantiles in frontier_bands rest on a random sample of %d of the %d scenarios, to bound memory", b.sampleSize, b.counted)
	}
	return s.save("frontier_bands", b.table())
}

func (b *bands) gather(p *pass) {
	cells := min(1, len(b.axes))
	for _, a := range b.axes {
		cells *= len(a.levels)
	}
	const sliceHeader = 3
	b.attained, b.sampleSize = make([]int64, cells), p.study.budget/(cells+sliceHeader)
	results, frontier := p.openPoints(), p.open("frontier")
	columns := goalColumns(frontier, b.goals)
	for _, column := range columns {
		b.units = append(b.units, column.Unit)
	}
	attainment := make([]float64, cells)
	var points []float64
	for scenario := range p.scenarios() {
		if !results.allKnown(scenario) {
			continue
		}
		for points = points[:0]; frontier.next(scenario); {
			for i, column := range columns {
				points = append(points, sign(b.goals[i])*column.Floats[frontier.row])
			}
		}
		b.attain(points, attainment)
		b.add(attainment)
	}
}

// attain computes the attainment of one frontier, whose points' objectives follow one another.
func (b *bands) attain(points, attainment []float64) {
	for cell := range attainment {
		attainment[cell] = math.Inf(1)
	}
	if len(attainment) == 0 {
		return
	}
	for point := range slices.Chunk(points, len(b.goals)) {
		if cell, ok := b.tightestCell(point); ok {
			attainment[cell] = min(attainment[cell], point[0])
		}
	}
	if b.interpolate {
		b.attainEdges(points, attainment)
	}
	// What attains a level attains every looser one.
	stride := 1
	for _, a := range slices.Backward(b.axes) {
		for block := range slices.Chunk(attainment, stride*len(a.levels)) {
			for cell := stride; cell < len(block); cell++ {
				block[cell] = min(block[cell], block[cell-stride])
			}
		}
		stride *= len(a.levels)
	}
}

func (b *bands) tightestCell(point []float64) (cell int, ok bool) {
	for i, a := range b.axes {
		level := a.first(point[i+1])
		if level == len(a.levels) {
			return 0, false
		}
		cell = cell*len(a.levels) + level
	}
	return cell, !slices.ContainsFunc(point, isMissing)
}

// attainEdges adds the mixtures of neighbouring points of a linear problem's two objectives.
// The points come with the first objective rising, so the second falls.
func (b *bands) attainEdges(points, attainment []float64) {
	levels := b.axes[0].levels
	for ; len(points) >= 4; points = points[2:] {
		looseValue, loose, tightValue, tight := points[0], points[1], points[2], points[3]
		i, _ := slices.BinarySearchFunc(levels, tight, cmp.Compare)
		for ; i < len(levels) && levels[i] < loose; i++ {
			part := (levels[i] - tight) / (loose - tight)
			attainment[i] = min(attainment[i], tightValue+part*(looseValue-tightValue))
		}
	}
}

// add counts a scenario, and keeps it by reservoir sampling.
func (b *bands) add(attainment []float64) {
	b.counted++
	for cell, value := range attainment {
		if value < math.Inf(1) {
			b.attained[cell]++
		}
	}
	if len(b.sample) < b.sampleSize {
		b.sample = append(b.sample, slices.Clone(attainment))
	} else if place := b.source.Uint64() % uint64(b.counted); place < uint64(b.sampleSize) {
		copy(b.sample[place], attainment)
	}
}

func (b *bands) fields() []frame.Field {
	var fields []frame.Field
	for i, goal := range b.goals[1:] {
		fields = append(fields, frame.Field{
			Name: "limit[" + goal.Name + "]", Type: frame.Float, Unit: b.units[i+1], Role: frame.RoleLimit,
			Meaning: "the level that " + goal.Name + " must be no worse than",
		})
	}
	fields = append(fields, frame.Field{Name: "attained_share", Type: frame.Float, Meaning: "share of the scenarios that can keep within the limits"})
	for _, percentile := range bandPercentiles {
		fields = append(fields, frame.Field{
			Name: fmt.Sprintf("q%02d", percentile), Type: frame.Float, Unit: b.units[0],
			Meaning: fmt.Sprintf("%d%% quantile over the scenarios of the best %s within the limits; null if too few can keep within them", percentile, b.goals[0].Name),
		})
	}
	return fields
}

func (b *bands) table() *frame.Frame {
	rows := frame.New(b.fields()...)
	if b.counted == 0 {
		return rows
	}
	values := make([]float64, len(b.sample))
	for cell, attained := range b.attained {
		rest := cell
		for i, a := range slices.Backward(b.axes) {
			appendFloats(rows.Columns[i:], sign(b.goals[i+1])*a.levels[rest%len(a.levels)])
			rest /= len(a.levels)
		}
		appendFloats(rows.Columns[len(b.axes):], float64(attained)/float64(b.counted))
		for i, attainment := range b.sample {
			values[i] = attainment[cell]
		}
		slices.Sort(values)
		for i, percentile := range bandPercentiles {
			appendFloats(rows.Columns[len(b.axes)+1+i:], b.quantile(values, percentile))
		}
	}
	return rows
}

// quantile is in the first objective's own sense, so that q05 ≤ q95 also when it is maximised.
func (b *bands) quantile(sorted []float64, percentile int) float64 {
	if b.goals[0].Maximize {
		percentile = 100 - percentile
	}
	value := quantile(sorted, float64(percentile)/100)
	if isMissing(value) {
		return math.NaN()
	}
	return sign(b.goals[0]) * value
}
