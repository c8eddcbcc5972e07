package instance

import (
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/models"
)

var boundFamilies = []string{"lower", "upper", "fix"}

// Kept is what the patterns under `keep` select, as positions in rising order.
type Kept struct {
	Variables []int
	// Rows are the model's own. Bounded are the variables of which some bound is selected.
	Rows, Bounded []int
}

// Kept matches the patterns once for all the instances that have the same names.
func (in *Instance) Kept() *Kept {
	in.keeping.Do(func() {
		keep, k := in.builder.spec.Keep, &in.kept
		for _, pattern := range keep.VariablePatterns {
			k.Variables = append(k.Variables, in.variables.match(pattern.Value)...)
		}
		for _, pattern := range keep.DualPatterns {
			k.Rows, k.Bounded = append(k.Rows, in.rows.match(pattern.Value)...), append(k.Bounded, in.matchBounds(pattern.Value)...)
		}
		for _, positions := range []*[]int{&k.Variables, &k.Rows, &k.Bounded} {
			slices.Sort(*positions)
			*positions = slices.Compact(*positions)
		}
	})
	return &in.kept
}

// matchBounds returns the variables for which a pattern matches lower[x], upper[x] or fix[x].
func (v *vocabulary) matchBounds(pattern string) (variables []int) {
	start, _, _ := strings.Cut(pattern, "*")
	for _, family := range boundFamilies {
		if !strings.HasPrefix(start, family+"[") && !strings.HasPrefix(family+"[", start) {
			continue
		}
		for j, name := range v.variables.list {
			if modeldata.Match(pattern, models.Name(family, name)) {
				variables = append(variables, j)
			}
		}
	}
	return variables
}

// HasDual reports whether a pattern selects a row or a bound.
func (in *Instance) HasDual(pattern studyfile.Text) bool {
	added := in.Problem.Rows[len(in.rows.list):]
	return in.rows.match(pattern.Value) != nil || in.matchBounds(pattern.Value) != nil ||
		slices.ContainsFunc(added, func(row models.Row) bool { return modeldata.Match(pattern.Value, row.Name) })
}

// OwnRows is the number of the model's rows, which those of the study's constraints follow.
func (in *Instance) OwnRows() int { return len(in.rows.list) }
