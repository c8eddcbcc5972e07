package instance

import (
	"context"
	"errors"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/models"
)

// ExpandEach gives the study a parameter for each match of the entries that have `each`.
// The matches are those of the model with `set` applied, and no parameter.
func ExpandEach(ctx context.Context, spec *studyfile.Spec, kind *models.Kind, label string, files spreadsheet.Files) error {
	b, err := NewBuilder(&studyfile.Spec{Model: spec.Model, Set: spec.Set}, kind, label, files)
	if err != nil {
		return err
	}
	problem, names := b.file, b.fileNames
	return spec.Scenarios.ExpandEach(func(target studyfile.Text) ([]studyfile.Match, error) {
		p, isPatch := parsePatch(target)
		if !isPatch || b.tables != nil && b.tables.IsSetting(target.Value) {
			return b.matchingCells(target)
		}
		if problem == nil {
			built, err := b.buildFromTables(ctx, b.constants)
			if err != nil {
				return nil, errors.Join(target.Place.Errorf("the matches of %s are found in the model as its tables give it, which cannot be built", target.Value), err)
			}
			problem, names = built, newVocabulary(built, false)
		}
		return names.matchingNumbers(p, problem)
	})
}

func (b *Builder) matchingCells(address studyfile.Text) (matches []studyfile.Match, err error) {
	if b.tables == nil {
		return nil, b.noAddress(address)
	}
	target, err := b.tables.Resolve(address.Value, address.Place)
	if err != nil {
		return nil, err
	}
	for name, exact := range b.tables.Matches(target) {
		matches = append(matches, studyfile.Match{Name: name, Address: exact})
	}
	return matches, nil
}

func (v *vocabulary) matchingNumbers(p patch, problem *models.Problem) ([]studyfile.Match, error) {
	numbers, err := v.locate(p, problem)
	matches := make([]studyfile.Match, len(numbers))
	for i, n := range numbers {
		address := addressOf(n, problem)
		_, key, _ := strings.Cut(address, "[")
		matches[i] = studyfile.Match{Name: strings.TrimSuffix(key, "]"), Address: address}
	}
	return matches, err
}
