package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/models"
)

// Probing builds the model many times, so it gets a budget. A fault that it misses becomes an `error` row.
const (
	maxProbes       = 256
	maxProbeEntries = 20_000_000
)

// preflight builds the model at the ends and at each text of every parameter, to find faults before any
// work starts, and to learn every measure that some scenario has.
func (s *Study) preflight(ctx context.Context) error {
	probes := s.parameterProbes()
	if err := s.checkValues(probes); err != nil {
		return err
	}
	typical := s.shared.VaryAt(0)
	for i := range probes {
		if i >= len(typical) {
			typical = append(typical, probes[i][0])
		} else if s.shared.Sampled() {
			typical[i] = probes[i][len(probes[i])/2] // the same whatever the number of samples
		}
	}
	if err := s.learnShape(ctx, typical); err != nil {
		return err
	}
	found := newMeasureList(s.typical)
	variants := s.variants(typical, probes)
	for _, parameters := range variants[:min(len(variants), int(analysis.Clamp(maxProbeEntries/s.shared.Size.Entries(), 8, maxProbes)))] {
		in, err := s.shared.Build(ctx, parameters)
		if err == nil {
			err = s.checkInstance(in)
		}
		if errors.Is(err, models.ErrInfeasible) {
			continue
		} else if err != nil {
			return s.naming(parameters, err)
		}
		found.add(in)
		s.shape.Linear = s.shape.Linear && !analysis.SizeOf(in).Mixed
	}
	if s.files != nil {
		if err := s.learnScenarioFiles(ctx, typical[len(s.shared.Vary()):], found); err != nil {
			return err
		}
	}
	s.warnings = append(s.warnings, s.shared.Builder.DeadParameters()...)
	s.layOut(found.columns)
	return s.checkFirstDraw(ctx, typical)
}

// checkFirstDraw tries the analysis on drawn values, which are not round as the ends of a range are.
// A draw that makes no model is left to be an `error` row, since others may.
func (s *Study) checkFirstDraw(ctx context.Context, typical []spreadsheet.Value) error {
	if !s.shared.Sampled() {
		return nil
	}
	drawn := append(s.shared.VaryAt(0), typical[len(s.shared.Vary()):]...)
	in, err := s.shared.Build(ctx, drawn)
	if err != nil {
		return ctx.Err()
	}
	if err := s.analysis.Check(in); err != nil {
		return s.naming(drawn, err)
	}
	return nil
}

func (s *Study) learnShape(ctx context.Context, typical []spreadsheet.Value) (err error) {
	if s.typical, err = s.shared.Build(ctx, typical); err != nil {
		return s.naming(typical, err)
	}
	s.shared.Size = analysis.SizeOf(s.typical)
	if s.shape, err = s.analysis.Shape(s.typical); err != nil {
		return err
	}
	s.shape.Kind = s.spec.Analysis.Kind.Value
	if points := float64(s.shared.Scenarios()) * float64(s.shape.Points); points > design.MaxPoints {
		return s.spec.Analysis.Kind.Place.Errorf("the study has %.3g points, and the limit is %d", points, design.MaxPoints)
	}
	return errors.Join(s.checkInstance(s.typical), s.shared.Builder.Settle(s.typical))
}

func (s *Study) checkInstance(in *instance.Instance) error {
	for _, warning := range in.Problem.Warnings {
		if !slices.Contains(s.warnings, warning) {
			s.warnings = append(s.warnings, warning)
		}
	}
	if err := s.analysis.Check(in); err != nil {
		return err
	}
	s.shared.Builder.Observe(in)
	var faults []error
	for _, g := range slices.Concat(s.shape.Filter, s.shape.Reported) {
		_, err := in.Evaluate(g.Expression)
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

// naming adds the parameters' values to an error.
func (s *Study) naming(parameters []spreadsheet.Value, err error) error {
	if len(parameters) == 0 {
		return err
	}
	return fmt.Errorf("%w\n  (with %s)", err, s.shared.Builder.Describe(parameters))
}

// parameterProbes lists the values to check of each `vary` entry, then of each choice.
func (s *Study) parameterProbes() (probes [][]spreadsheet.Value) {
	for i := range s.shared.Vary() {
		probes = append(probes, s.shared.Design.Probes(i))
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
			if err := s.shared.Builder.Accepts(parameter, value); err != nil {
				faults = append(faults, err)
				break
			}
		}
	}
	return errors.Join(faults...)
}

// variants changes one parameter of the typical values at a time, texts first. A table's rows are taken
// whole, as its columns may only make sense together.
func (s *Study) variants(typical []spreadsheet.Value, probes [][]spreadsheet.Value) [][]spreadsheet.Value {
	var texts, numbers [][]spreadsheet.Value
	first := 0
	if s.shared.Design != nil && s.spec.Scenarios.Design == design.Table {
		first = len(s.shared.Vary())
		for scenario := int64(1); scenario < min(s.shared.Scenarios(), maxProbes); scenario++ {
			numbers = append(numbers, append(s.shared.VaryAt(scenario), typical[first:]...))
		}
	}
	for parameter := first; parameter < len(probes); parameter++ {
		for at, value := range probes[parameter] {
			inner := at > 0 && at < len(probes[parameter])-1
			if value == typical[parameter] || (value.IsNumber && inner && len(probes[parameter]) > 8) || len(texts) > maxProbes {
				continue
			}
			variant := slices.Clone(typical)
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
