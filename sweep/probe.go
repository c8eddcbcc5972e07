package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
)

// Probing builds the model many times, so it gets a budget. A fault that it misses becomes an `error` row.
const (
	maxProbes       = 256
	maxProbeEntries = 20_000_000
)

// size is how large the usual instance is, from which tasks get their sizes.
type size struct {
	variables, integers, rows, nonzeros int
	// mixed says that an integer variable is free, so that solves are MILPs.
	mixed bool
}

func sizeOf(in *instance.Instance) size {
	m := solver.FromProblem(in.Problem)
	s := size{variables: len(m.Cost), rows: len(m.RowLower), mixed: m.HasIntegers()}
	for _, integer := range m.Integer {
		if integer {
			s.integers++
		}
	}
	for _, value := range m.Value {
		if value != 0 {
			s.nonzeros++
		}
	}
	return s
}

func (s size) entries() int64 { return int64(1 + s.variables + s.nonzeros) }

// taskPoints is the most points for one task: about a second's work, and a batch of a few megabytes.
func (s size) taskPoints() int64 {
	if s.mixed {
		return clamp(20_000/s.entries(), 1, 256)
	}
	return clamp(2_000_000/s.entries(), 1, 4096)
}

func clamp(value, least, most int64) int64 { return max(least, min(value, most)) }

// probe builds the model at the ends and at each text of every parameter, to find faults before any
// work starts, and to learn every measure that some scenario has.
func (s *Study) probe(ctx context.Context) error {
	probes := s.parameterProbes()
	if err := s.checkValues(probes); err != nil {
		return err
	}
	usual := s.varyAt(0)
	for i := range probes {
		if i >= len(usual) {
			usual = append(usual, probes[i][0])
		} else if s.sampled() {
			usual[i] = probes[i][len(probes[i])/2] // the same whatever the number of samples
		}
	}
	if err := s.settle(ctx, usual); err != nil {
		return err
	}
	found := newMeasureList(s.usual)
	variants := s.variants(usual, probes)
	for _, parameters := range variants[:min(len(variants), int(clamp(maxProbeEntries/s.size.entries(), 8, maxProbes)))] {
		in, err := s.build(ctx, parameters)
		if err == nil {
			err = s.checkInstance(in)
		}
		if errors.Is(err, models.ErrInfeasible) {
			continue
		} else if err != nil {
			return s.naming(parameters, err)
		}
		found.add(in)
		s.outline.Linear = s.outline.Linear && !sizeOf(in).mixed
	}
	s.layOut(found.columns)
	return s.checkFirstDraw(ctx, usual)
}

// checkFirstDraw tries the analysis on drawn values, which are not round as the ends of a range are.
// A draw that makes no model is left to be an `error` row, since others may.
func (s *Study) checkFirstDraw(ctx context.Context, usual []spreadsheet.Value) error {
	if !s.sampled() {
		return nil
	}
	drawn := append(s.varyAt(0), usual[len(s.vary()):]...)
	in, err := s.build(ctx, drawn)
	if err != nil {
		return ctx.Err()
	}
	if err := s.analysis.check(in); err != nil {
		return s.naming(drawn, err)
	}
	return nil
}

func (s *Study) settle(ctx context.Context, usual []spreadsheet.Value) (err error) {
	if s.usual, err = s.build(ctx, usual); err != nil {
		return s.naming(usual, err)
	}
	s.size = sizeOf(s.usual)
	if s.outline, err = s.analysis.settle(s.usual); err != nil {
		return err
	}
	if points := float64(s.scenarios()) * float64(s.outline.points); points > design.MaxPoints {
		return s.spec.Analysis.Kind.Place.Errorf("the study has %.3g points, and the limit is %d", points, design.MaxPoints)
	}
	return errors.Join(s.checkInstance(s.usual), s.builder.Settle(s.usual))
}

func (s *Study) checkInstance(in *instance.Instance) error {
	for _, warning := range in.Problem.Warnings {
		if !slices.Contains(s.warnings, warning) {
			s.warnings = append(s.warnings, warning)
		}
	}
	if err := s.analysis.check(in); err != nil {
		return err
	}
	var faults []error
	for _, g := range s.outline.filter {
		_, err := in.Evaluate(g.expression)
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

// naming adds the parameters' values to an error.
func (s *Study) naming(parameters []spreadsheet.Value, err error) error {
	if len(parameters) == 0 {
		return err
	}
	return fmt.Errorf("%w\n  (with %s)", err, s.builder.Describe(parameters))
}

// parameterProbes lists the values to check of each `vary` entry, then of each choice.
func (s *Study) parameterProbes() (probes [][]spreadsheet.Value) {
	for i := range s.vary() {
		probes = append(probes, s.design.Probes(i))
	}
	for _, choice := range s.spec.Analysis.Choose {
		probes = append(probes, choice.Values.Probes())
	}
	return probes
}

func (s *Study) checkValues(probes [][]spreadsheet.Value) error {
	var faults []error
	for parameter, candidates := range probes {
		for _, value := range candidates {
			if err := s.builder.Accepts(parameter, value); err != nil {
				faults = append(faults, err)
				break
			}
		}
	}
	return errors.Join(faults...)
}

// variants changes one parameter of the usual values at a time, texts first. A table's rows are taken
// whole, as its columns may only make sense together.
func (s *Study) variants(usual []spreadsheet.Value, probes [][]spreadsheet.Value) [][]spreadsheet.Value {
	var texts, numbers [][]spreadsheet.Value
	first := 0
	if s.design != nil && s.spec.Scenarios.Design == design.Table {
		first = len(s.vary())
		for scenario := int64(1); scenario < min(s.scenarios(), maxProbes); scenario++ {
			numbers = append(numbers, append(s.varyAt(scenario), usual[first:]...))
		}
	}
	for parameter := first; parameter < len(probes); parameter++ {
		for at, value := range probes[parameter] {
			inner := at > 0 && at < len(probes[parameter])-1
			if value == usual[parameter] || (value.IsNumber && inner && len(probes[parameter]) > 8) || len(texts) > maxProbes {
				continue
			}
			variant := slices.Clone(usual)
			variant[parameter] = value
			if value.IsNumber {
				numbers = append(numbers, variant)
			} else {
				texts = append(texts, variant)
			}
		}
	}
	return append(texts, numbers...)
}
