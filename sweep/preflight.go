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
	// parameterEntries is about how many entries of a model take as long to build as one parameter.
	parameterEntries = 20
)

// maxValueFaults keeps one mistake in very many parameters from filling the screen.
const maxValueFaults = 50

// preflight builds the model at the ends and at each text of every parameter, to find faults before any
// work starts, and to learn every measure that some scenario has.
func (s *Study) preflight(ctx context.Context) error {
	probes, err := s.parameterProbes()
	if err != nil {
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
	found, patterns := newMeasureList(s.typical), s.newUnmatched()
	entries := s.shared.Size.Entries() + parameterEntries*int64(max(0, len(typical)-design.MaxParameters))
	for _, parameters := range s.variants(typical, probes, int(analysis.Clamp(maxProbeEntries/entries, 8, maxProbes))) {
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
		patterns.see(in)
		s.shape.Linear = s.shape.Linear && !analysis.SizeOf(in).Mixed
	}
	if s.files != nil {
		if err := s.learnScenarioFiles(ctx, typical[len(s.shared.Vary()):], found, patterns); err != nil {
			return err
		}
	}
	s.warnings = append(s.warnings, s.shared.Builder.DeadParameters()...)
	// A study that is opened from its bundle has passed, perhaps by a scenario's file that is not read here.
	if err := patterns.err(s.typical); err != nil && s.folder != "" {
		return err
	}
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
	return errors.Join(s.checkInstance(s.typical), s.shared.Builder.SetTypical(s.typical))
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

// parameterProbes checks the values of each `vary` entry, then of each choice, and lists them.
// It lists none for the columns of a table, which may be very many.
func (s *Study) parameterProbes() ([][]spreadsheet.Value, error) {
	vary, choices := len(s.shared.Vary()), s.spec.Analysis.Choose
	probes := make([][]spreadsheet.Value, vary+len(choices))
	var faults []error
	for i := 0; i < len(probes) && len(faults) < maxValueFaults; i++ {
		if i < vary {
			probes[i] = s.shared.Design.Probes(i)
		} else {
			probes[i] = choices[i-vary].Values.Probes()
		}
		for _, value := range probes[i] {
			if err := s.shared.Builder.Accepts(i, value); err != nil {
				if i < s.tableColumns() {
					err = fmt.Errorf("%w\n  (from %s)", err, s.spec.Scenarios.CellOf(i, value))
				}
				faults = append(faults, err)
				break
			}
		}
		if i < s.tableColumns() {
			probes[i] = nil
		}
	}
	return probes, errors.Join(faults...)
}

// tableColumns counts the first parameters, which a table gives.
func (s *Study) tableColumns() int {
	if s.shared.Design == nil || s.spec.Scenarios.Design != design.Table {
		return 0
	}
	return len(s.spec.Scenarios.Uncertain())
}

// variants changes one parameter of the typical values at a time, texts first. A table's rows are taken
// whole, as its columns may only make sense together.
func (s *Study) variants(typical []spreadsheet.Value, probes [][]spreadsheet.Value, most int) [][]spreadsheet.Value {
	var texts, numbers [][]spreadsheet.Value
	if columns := s.tableColumns(); columns > 0 {
		futures, _ := design.FutureOf(s.shared.Design, 0)
		for future := int64(1); future < min(futures.Len(), int64(most)); future++ {
			variant := slices.Clone(typical)
			futures.At(future, variant[:columns])
			numbers = append(numbers, variant)
		}
	}
	for parameter := range probes {
		for at, value := range probes[parameter] {
			inner := at > 0 && at < len(probes[parameter])-1
			if value == typical[parameter] || len(texts) >= most || value.IsNumber && (inner && len(probes[parameter]) > 8 || len(numbers) >= most) {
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
	return append(texts, numbers[:min(len(numbers), most-len(texts))]...)
}
