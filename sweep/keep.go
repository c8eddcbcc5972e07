package sweep

import (
	"errors"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// unmatched holds the patterns of `keep` that have selected nothing in the instances seen so far.
type unmatched struct{ variables, duals []studyfile.Text }

func (s *Study) newUnmatched() *unmatched {
	u := &unmatched{slices.Clone(s.spec.Keep.VariablePatterns), slices.Clone(s.spec.Keep.DualPatterns)}
	// An analysis bounds its goals by rows of its own, which have duals too.
	u.duals = slices.DeleteFunc(u.duals, func(pattern studyfile.Text) bool {
		return slices.ContainsFunc(s.shape.Filter, func(g *analysis.Goal) bool { return modeldata.Match(pattern.Value, models.Name("limit", g.Name)) })
	})
	u.see(s.typical)
	return u
}

func (u *unmatched) see(in *instance.Instance) {
	u.variables = slices.DeleteFunc(u.variables, func(pattern studyfile.Text) bool { return in.MatchVariables(pattern.Value) != nil })
	u.duals = slices.DeleteFunc(u.duals, in.HasDual)
}

// err refuses them, as a long run would end without the values that it was for.
func (u *unmatched) err(typical *instance.Instance) error {
	var faults []error
	for _, pattern := range u.variables {
		faults = append(faults, pattern.Place.Errorf("%q matches no variable%s", pattern.Value, inputerr.Suggest(pattern.Value, typical.VariableNames())))
	}
	for _, pattern := range u.duals {
		rows := make([]string, len(typical.Problem.Rows))
		for i, row := range typical.Problem.Rows {
			rows[i] = row.Name
		}
		faults = append(faults, pattern.Place.Errorf("%q matches no row, and no bound such as upper[x]%s", pattern.Value, inputerr.Suggest(pattern.Value, rows)))
	}
	return errors.Join(faults...)
}
