package uncertainty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

const (
	// evenLevels is the most levels that are spread over a bounded objective's range.
	evenLevels = 101
	// maxCells bounds the combinations of levels.
	maxCells = 2048
)

// axis is the levels of one bounded objective, as values to minimise, tightest first.
type axis struct {
	levels    []float64
	tolerance float64
}

// first returns the tightest level that a value attains, or the number of levels.
func (a axis) first(value float64) int {
	i, _ := slices.BinarySearch(a.levels, value-a.tolerance)
	return i
}

// fewValues collects distinct values until there are more than its limit, and their range beyond that.
type fewValues struct {
	limit     int
	sorted    []float64
	low, high float64
}

func newFewValues(limit int) *fewValues {
	return &fewValues{limit: limit, low: math.Inf(1), high: math.Inf(-1)}
}

func (f *fewValues) add(value float64) {
	if isMissing(value) {
		return
	}
	f.low, f.high = min(f.low, value), max(f.high, value)
	if len(f.sorted) > f.limit {
		return
	}
	i, _ := slices.BinarySearch(f.sorted, value)
	if (i == 0 || !withinNoise(f.sorted[i-1], value)) && (i == len(f.sorted) || !withinNoise(value, f.sorted[i])) {
		f.sorted = slices.Insert(f.sorted, i, value)
	}
}

// levelsEach is the most levels that each of some bounded objectives can have.
func levelsEach(bounded int) int {
	const rounding = 1e-9
	return int(math.Pow(maxCells, 1/float64(bounded)) + rounding)
}

// chooseAxes finds common levels for the bounded objectives. They are the limits that were solved for,
// if every scenario had the same; else the values on the frontiers, if those are few and there is
// nothing between them; else evenly spread. It returns nil if there is no frontier at all.
func (p *pass) chooseAxes(bounded []manifest.Goal, interpolate bool) []axis {
	most := levelsEach(len(bounded))
	limits := p.commonLimits(bounded, most)
	frontier := p.open("frontier")
	columns, values := goalColumns(frontier, bounded), make([]*fewValues, len(bounded))
	for i := range values {
		values[i] = newFewValues(min(most, evenLevels))
	}
	for scenario := range p.scenarios() {
		for frontier.next(scenario) {
			for i, column := range columns {
				values[i].add(sign(bounded[i]) * column.Floats[frontier.row])
			}
		}
	}
	axes := make([]axis, len(bounded))
	for i, seen := range values {
		switch {
		case len(seen.sorted) == 0:
			return nil
		case limits[i] != nil:
			axes[i].levels = limits[i]
		case len(seen.sorted) == 1 || len(seen.sorted) <= seen.limit && !interpolate:
			axes[i].levels = seen.sorted
		default:
			axes[i].levels = floats.Span(make([]float64, seen.limit), seen.low, seen.high)
		}
		axes[i].tolerance = tolerance.AttainedLevel*(seen.high-seen.low) + tolerance.RelativeNoise*max(-seen.low, seen.high) + tolerance.AbsoluteNoise
	}
	return axes
}

// commonLimits returns each bounded objective's limits, or nil where they differ between scenarios or are too many.
func (p *pass) commonLimits(bounded []manifest.Goal, most int) [][]float64 {
	limits := make([][]float64, len(bounded))
	results := p.open("results")
	columns := results.withRole(frame.RoleLimit)
	if len(columns) != len(bounded) || p.study.findings.Analysis.Exact {
		return limits
	}
	values, inFirst := make([]*fewValues, len(columns)), make([]int, len(columns))
	for i := range values {
		values[i] = newFewValues(most)
	}
	for scenario := range p.scenarios() {
		for results.next(scenario) {
			for i, column := range columns {
				values[i].add(sign(bounded[i]) * column.Floats[results.row])
			}
		}
		for i, seen := range values {
			if inFirst[i] == 0 {
				inFirst[i] = len(seen.sorted)
			}
		}
	}
	for i, seen := range values {
		if len(seen.sorted) == inFirst[i] && inFirst[i] <= most {
			limits[i] = seen.sorted
		}
	}
	return limits
}
