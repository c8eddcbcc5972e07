package alternatives

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
)

var (
	slackField  = frame.Field{Name: "slack", Type: frame.Float, Meaning: "how much worse than the optimum the plan may be, as a share of its absolute value"}
	rangeFields = []frame.Field{
		slackField,
		{Name: "term", Type: frame.Text, Meaning: "the term"},
		{Name: "low", Type: frame.Float, Meaning: "its least value within the slack; null if it is unbounded"},
		{Name: "at_optimum", Type: frame.Float, Meaning: "its value at the optimum"},
		{Name: "high", Type: frame.Float, Meaning: "its greatest value within the slack; null if it is unbounded"},
	}
)

// region is what is known of the plans within one slack.
type region struct {
	slack, limit float64
	// These are by term. An end that is unbounded or unknown is NaN.
	low, atOptimum, high []float64
	// starts are the optimum and the first plans found.
	starts []start
}

// width is how far a term is known to range, or 0 if that is within rounding.
func (r *region) width(k int) float64 {
	low, high := r.atOptimum[k], r.atOptimum[k]
	if r.low[k] < low {
		low = r.low[k]
	}
	if r.high[k] > high {
		high = r.high[k]
	}
	if high-low <= tolerance.SameValue*max(math.Abs(low), math.Abs(high), tolerance.LeastSize) {
		return 0
	}
	return high - low
}

// scaled turns a direction into weights, so that each term counts by its range whatever its unit.
// A term with one end unbounded is only pushed towards the other.
func (r *region) scaled(direction []float64) []float64 {
	weights := make([]float64, len(direction))
	for k, share := range direction {
		if math.IsNaN(r.high[k]) {
			share = math.Abs(share)
		} else if math.IsNaN(r.low[k]) {
			share = -math.Abs(share)
		}
		if width := r.width(k); width > 0 {
			weights[k] = share / width
		}
	}
	return weights
}

func (p *plan) appendRanges(r *region) error {
	for k, term := range p.expressions {
		err := p.run.Append(rangesTable, number(r.slack), spreadsheet.Text(term.Value), number(r.low[k]), number(r.atOptimum[k]), number(r.high[k]))
		if err != nil {
			return err
		}
	}
	return nil
}

// number is a cell without the text that spreadsheet.Number spells out.
func number(value float64) spreadsheet.Value { return spreadsheet.Value{Number: value, IsNumber: true} }
