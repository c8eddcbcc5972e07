package cli

import (
	"context"
	"encoding/json"
	"io"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/splitmix"
)

const (
	// mostLevels is the most values that a summary lists in full.
	mostLevels = 9
	// rememberedValues bounds the memory of a parameter; the levels between its ends come from these.
	rememberedValues = 1024
)

// innerLevels are uneven, so that a function with a period or a symmetry does not look like a line at them.
var innerLevels = []float64{0.21, 0.5, 0.83}

type parameterSummary struct {
	Name   string `json:"name"`
	Whole  bool   `json:"whole"`
	Levels []any  `json:"levels"`

	isText    bool
	low, high float64
	// numbers is a sample of the distinct values, which has been halved so many times.
	numbers  map[float64]bool
	halvings int
}

func (l scenarioList) writeSummary(ctx context.Context, to io.Writer) error {
	parameters := make([]parameterSummary, len(l.names))
	for i, name := range l.names {
		isText := l.IsText(i)
		parameters[i] = parameterSummary{
			Name: name, Whole: !isText, isText: isText, low: math.Inf(1), high: math.Inf(-1), numbers: map[float64]bool{},
		}
		// A run validates these too, though no scenario may draw them.
		for _, value := range l.Probes(i) {
			parameters[i].add(value)
		}
	}
	err := l.forEach(ctx, func(values []spreadsheet.Value) error {
		for i, value := range values {
			parameters[i].add(value)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i := range parameters {
		parameters[i].chooseLevels()
	}
	return json.NewEncoder(to).Encode(map[string]any{"scenarios": l.Len(), "parameters": parameters})
}

func (p *parameterSummary) add(value spreadsheet.Value) {
	if p.isText {
		if len(p.Levels) < mostLevels && !slices.Contains(p.Levels, any(value.String())) {
			p.Levels = append(p.Levels, value.String())
		}
		return
	}
	p.low, p.high = min(p.low, value.Number), max(p.high, value.Number)
	p.Whole = p.Whole && value.Number == math.Trunc(value.Number)
	if p.remembers(value.Number) {
		p.numbers[value.Number] = true
	}
	if len(p.numbers) > rememberedValues {
		p.halvings++
		maps.DeleteFunc(p.numbers, func(number float64, _ bool) bool { return !p.remembers(number) })
	}
}

// remembers goes by a hash, so that the sample is even in whatever order the values come.
func (p *parameterSummary) remembers(number float64) bool {
	return bits.LeadingZeros64(splitmix.Mix(math.Float64bits(number))) >= p.halvings
}

func (p *parameterSummary) chooseLevels() {
	if p.isText {
		return
	}
	p.numbers[p.low], p.numbers[p.high] = true, true
	levels := slices.Sorted(maps.Keys(p.numbers))
	if all := levels; len(all) > mostLevels {
		levels = []float64{p.low}
		for _, share := range innerLevels {
			levels = append(levels, all[int(share*float64(len(all)-1))])
		}
		levels = append(levels, p.high)
	}
	for _, level := range levels {
		p.Levels = append(p.Levels, level)
	}
}
