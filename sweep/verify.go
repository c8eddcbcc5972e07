package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/models"
)

// verifyExports holds the interpolation between the parameters' files against the entries of `verify`.
func (s *Study) verifyExports(ctx context.Context) error {
	if s.reference == nil {
		return nil
	}
	defer func() { s.reference = nil }()
	entries := s.spec.Verifications()
	paths := make([]studyfile.Text, len(entries))
	for i, entry := range entries {
		paths[i] = entry.Path
	}
	var faults []error
	err := s.readExports(ctx, paths, func(i int, file modelFile) error {
		faults = append(faults, s.verify(entries[i], file))
		return nil
	})
	s.warnOfUnverified(entries)
	return errors.Join(append(faults, err, s.checkDrawsCovered())...)
}

func (s *Study) verify(entry studyfile.Verification, file modelFile) error {
	parameters := s.parameters()
	values := make([]spreadsheet.Value, len(parameters))
	for _, given := range entry.Values {
		i := slices.IndexFunc(parameters, func(p studyfile.Parameter) bool { return p.Name.Value == given.Name.Value })
		if r := s.responses[given.Name.Value]; r != nil && !r.Covers(given.Value.Number) {
			return given.Name.Place.Errorf("%s = %s is outside the range of its files, %v to %v", given.Name.Value, given.Value, r.Values[0], r.Values[len(r.Values)-1])
		}
		values[i] = given.Value
	}
	predicted, err := s.shared.Builder.Predict(values)
	if err != nil {
		return err
	}
	wrong := slices.DeleteFunc(modeldiff.Differences(predicted, file.problem), func(d modeldiff.Difference) bool {
		rounding := 0.0
		for _, encoded := range s.bundle.ModelFiles.Responses {
			rounding += s.responses[encoded.Parameter].Rounding(d.Number)
		}
		return d.Relative() <= entry.Tolerance || math.Abs(d.To-d.From) <= rounding
	})
	if len(wrong) == 0 {
		return nil
	}
	worst := wrong[0]
	for _, d := range wrong {
		if d.Relative() > worst.Relative() {
			worst = d
		}
	}
	return entry.Path.Place.Errorf("the model is not linear between its files: %s is %.12g in %s, but the files predict %.12g (off by %.3g of its size, and the tolerance is %g; %s). %s",
		worst.Name(predicted), worst.To, file.label, worst.From, worst.Relative(), entry.Tolerance, countWrong(wrong, predicted), s.adviceOn(worst.Number))
}

func countWrong(wrong []modeldiff.Difference, p *models.Problem) string {
	names := map[string]bool{}
	for _, d := range wrong {
		names[d.Name(p)] = true
	}
	if len(names) == 1 {
		return "no other number disagrees"
	}
	return fmt.Sprintf("it is the worst of %d that disagree", len(names))
}

// adviceOn says what may mend the prediction of a number.
func (s *Study) adviceOn(n modeldiff.Number) string {
	const remedy = "Give more files, closer together, or a file for each scenario with `design: files`"
	var movers []string
	for _, encoded := range s.bundle.ModelFiles.Responses {
		if _, moves := slices.BinarySearchFunc(s.responses[encoded.Parameter].Numbers, n, modeldiff.Number.Compare); moves {
			movers = append(movers, encoded.Parameter)
		}
	}
	switch len(movers) {
	case 0:
		return "No parameter's files move that number, so check that nothing else changed in this export. " + remedy
	case 1:
		return "It follows " + movers[0] + ". " + remedy
	}
	return "It follows " + strings.Join(movers, " and ") + "; if they multiply each other, give them `mode: scale`. " + remedy
}

// warnOfUnverified names the parameters that no entry of `verify` tries between their files.
func (s *Study) warnOfUnverified(entries []studyfile.Verification) {
	var unverified []string
	var first studyfile.Text
	for i, parameter := range s.parameters() {
		if parameter.Values == nil {
			parameter.Values = design.List(s.shared.Design.Probes(i)) // a table's column
		}
		response := s.responses[parameter.Name.Value]
		tries := func(entry studyfile.Verification) bool {
			return slices.ContainsFunc(entry.Values, func(given studyfile.Assignment) bool {
				return given.Name.Value == parameter.Name.Value && !slices.Contains(response.Values, given.Value.Number)
			})
		}
		// One that takes only the values of its files is never interpolated.
		if response == nil || slices.ContainsFunc(entries, tries) || (len(entries) > 0 && onlyExported(parameter, response)) {
			continue
		}
		if unverified = append(unverified, parameter.Name.Value); len(unverified) == 1 {
			first = parameter.Name
		}
	}
	if unverified != nil {
		s.warn(first.Place, "linearity is assumed: the model is taken to be linear in %s between the files, and no entry of `verify` checks that with an export at a value in between",
			strings.Join(unverified, ", "))
	}
}

func onlyExported(parameter studyfile.Parameter, response *modeldiff.Response) bool {
	listed, isList := parameter.Values.(design.List)
	return isList && !slices.ContainsFunc(listed, func(value spreadsheet.Value) bool { return !slices.Contains(response.Values, value.Number) })
}
