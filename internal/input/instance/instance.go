package instance

import (
	"cmp"
	"errors"
	"math"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/tolerance"
	"github.com/ecosweep/ecosweep/internal/splitmix"
	"github.com/ecosweep/ecosweep/models"
)

// Instance is the problem of one scenario and one leader choice. It is for one goroutine.
type Instance struct {
	// Problem has the study's constraints after the model's rows, and its measures after the model's.
	// It shares with other instances all that no parameter changes, so it must not be changed.
	Problem *models.Problem

	*template
	builder  *Builder
	values   []spreadsheet.Value // of each override
	named    []spreadsheet.Value
	fixed    map[int]float64
	defined  map[string]models.Measure
	defining []string
}

func (in *Instance) addStudy() error {
	var faults []error
	if len(in.builder.measures) > 0 {
		in.defined = map[string]models.Measure{}
	}
	for _, own := range in.builder.spec.Measures {
		name := own.Name.Value
		if _, taken := in.measures.index[name]; taken {
			faults = append(faults, own.Name.Place.Errorf("the model already has a measure %q; choose another name", name))
		}
		measure, err := in.studyMeasure(name, in.builder.measures[name])
		measure.Unit = cmp.Or(own.Unit, measure.Unit)
		in.Problem.Measures, faults = append(in.Problem.Measures, measure), append(faults, err)
	}
	for _, constraint := range in.builder.constraints {
		row, err := in.Row(constraint)
		in.Problem.Rows, faults = append(in.Problem.Rows, row), append(faults, err)
	}
	return errors.Join(faults...)
}

// checkNumbers refuses what a solver would accept and answer with nonsense. A file's reader has done so already.
func (in *Instance) checkNumbers() error {
	if in.builder.file != nil {
		return nil
	}
	p, at := in.Problem, in.builder.spec.Model.Kind.Place
	sound := func(terms []models.Term) bool {
		for _, term := range terms {
			if term.Coef-term.Coef != 0 || uint(term.Var) >= uint(len(p.Variables)) {
				return false
			}
		}
		return true
	}
	for _, variable := range p.Variables {
		if math.IsNaN(variable.Lower) || math.IsNaN(variable.Upper) {
			return at.Errorf("a bound of the variable %s is not a number", variable.Name)
		}
	}
	for i := range p.Rows {
		if row := &p.Rows[i]; math.IsNaN(row.Lower) || math.IsNaN(row.Upper) || !sound(row.Terms) {
			return at.Errorf("the row %s has a bound or a coefficient that is not a number, or an unknown variable", row.Name)
		}
	}
	for i := range p.Measures {
		if !sound(p.Measures[i].Expr.Terms) {
			return at.Errorf("the measure %s has a coefficient that is not a number, or an unknown variable", p.Measures[i].Name)
		}
	}
	return nil
}

// Measure returns a measure of the model or of the study, or nil.
func (in *Instance) Measure(name string) *models.Measure {
	if i, ok := in.measures.index[name]; ok {
		return &in.Problem.Measures[i]
	}
	for i := len(in.measures.list); i < len(in.Problem.Measures); i++ {
		if in.Problem.Measures[i].Name == name {
			return &in.Problem.Measures[i]
		}
	}
	return nil
}

// NamesMeasure reports whether a name in an expression means the measure of that name.
func (in *Instance) NamesMeasure(name string) bool {
	_, isChoice := in.builder.choiceIndex[name]
	_, isVariable := in.variables.index[name]
	return !isChoice && !isVariable && in.RowIndex(name) < 0 && in.Measure(name) != nil
}

// RowIndex returns the position of one of the model's rows, or -1.
func (in *Instance) RowIndex(name string) int {
	if i, ok := in.rows.index[name]; ok {
		return i
	}
	return -1
}

// VariableNames lists the variables. The slice is shared.
func (in *Instance) VariableNames() []string { return in.variables.list }

// BoundName is the address of a variable's upper or lower bound: fix[x] where the study set it.
func (in *Instance) BoundName(variable int, upper bool) string {
	v := in.Problem.Variables[variable]
	family, bound := "lower", v.Lower
	if upper {
		family, bound = "upper", v.Upper
	}
	if value, fixed := in.fixed[variable]; fixed && value == bound {
		family = "fix"
	}
	return models.Name(family, v.Name)
}

// Key identifies a solution by its variables' names and values. Integers count exactly, and
// other values to about eight digits, so that one vertex reached by two routes is one solution.
func (in *Instance) Key(x []float64) int64 {
	const droppedBits = 26
	var key uint64
	for j, value := range x {
		if math.Abs(value) < tolerance.Zero {
			continue
		}
		bits := math.Float64bits(value)
		if !in.Problem.Variables[j].Integer {
			bits = (bits + 1<<(droppedBits-1)) >> droppedBits
		}
		key += splitmix.Mix(in.nameHashes[j] + splitmix.Mix(bits))
	}
	return int64(key >> 1)
}
