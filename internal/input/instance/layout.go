package instance

import (
	"errors"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

var (
	patchFamilies = []string{"cost", "rhs", "lower", "upper", "coef", "fix"}
	patchPatterns = []string{"cost[variable]", "rhs[row]", "lower[variable]", "upper[variable]", "coef[row,variable]", "fix[variable]"}
)

// The sorts of number that a study can change, beyond those that a problem stores.
const (
	rhsPart   = modeldiff.FirstOtherPart + iota // whichever bounds of a row are its right-hand side
	fixPart                                     // the value at which a variable is fixed
	namedPart                                   // a named number
	cellPart                                    // a cell of the first table; the other tables follow
)

// maxAddressFaults stops the search for the nearest valid name, which is slow, in a study that is wrong throughout.
const maxAddressFaults = 20

// patch is an address in the built problem, such as cost[x].
type patch struct {
	family, key string
	place       inputerr.Place
}

func parsePatch(address studyfile.Text) (patch, bool) {
	family, rest, _ := strings.Cut(address.Value, "[")
	key, closed := strings.CutSuffix(rest, "]")
	return patch{family, key, address.Place}, closed && slices.Contains(patchFamilies, family)
}

// layout is what a study's addresses mean among a problem's names.
type layout struct {
	*vocabulary
	// numbers are those that each override changes: in order, and each once however many targets match it.
	numbers [][]modeldiff.Number
	fixes   []fix
}

type fix struct {
	variables []int
	value     float64
}

func (b *Builder) newLayout(v *vocabulary, problem *models.Problem) (*layout, error) {
	l := &layout{vocabulary: v, numbers: make([][]modeldiff.Number, len(b.overrides))}
	var faults []error
	for i, o := range b.overrides {
		if o.response != nil {
			l.numbers[i] = o.response.Numbers
			continue
		}
		for _, p := range l.patchesOf(o) {
			numbers, err := l.locate(p, problem)
			if p.family == "fix" && o.mode != studyfile.ModeSet {
				err = p.place.Errorf("a variable is fixed with mode set, not %s", o.mode)
			}
			if err != nil {
				faults = append(faults, err)
			}
			if len(faults) == maxAddressFaults {
				return nil, errors.Join(faults...)
			}
			l.numbers[i] = append(l.numbers[i], numbers...)
		}
		l.numbers[i] = modeldiff.Distinct(l.numbers[i])
	}
	// Exact names go last, so that they win over wildcards.
	for _, exact := range []bool{false, true} {
		for _, entry := range b.spec.Fix {
			if _, known := l.variables.index[entry.Name.Value]; known != exact {
				continue
			}
			variables := l.variables.match(entry.Name.Value)
			if variables == nil {
				faults = append(faults, l.variables.missing(entry.Name.Value, entry.Name.Place))
			}
			l.fixes = append(l.fixes, fix{variables, entry.Value.Number})
		}
	}
	return l, errors.Join(faults...)
}

func (l *layout) patchesOf(o *override) []patch {
	if !o.optional {
		return o.patches
	}
	if _, isVariable := l.variables.index[o.name.Value]; isVariable {
		return []patch{{"fix", o.name.Value, o.name.Place}}
	}
	if p, ok := parsePatch(o.name); ok {
		return []patch{p}
	}
	return nil
}

func (v *vocabulary) locate(p patch, problem *models.Problem) ([]modeldiff.Number, error) {
	if p.family == "coef" {
		return v.locateCoefficients(p, problem)
	}
	among, part := v.variables, fixPart
	switch p.family {
	case "rhs":
		among, part = v.rows, rhsPart
	case "lower":
		part = modeldiff.Lower
	case "upper":
		part = modeldiff.Upper
	}
	matches := among.match(p.key)
	if matches == nil {
		return nil, among.missing(p.key, p.place)
	}
	if p.family == "cost" {
		objective, ok := v.measures.index[problem.Objective]
		if !ok {
			return nil, p.place.Errorf("cost[%s] changes the model's own objective, and this model has none", p.key)
		}
		return termsOf(modeldiff.Cost, objective, matches), nil
	}
	numbers := make([]modeldiff.Number, len(matches))
	for i, index := range matches {
		numbers[i] = modeldiff.Number{Part: part, Index: int32(index)}
	}
	return numbers, nil
}

func termsOf(part modeldiff.Part, index int, variables []int) []modeldiff.Number {
	numbers := make([]modeldiff.Number, len(variables))
	for i, j := range variables {
		numbers[i] = modeldiff.Number{Part: part, Index: int32(index), Var: int32(j)}
	}
	return numbers
}

// locateCoefficients tries each comma, since names may hold commas too.
// A wildcard takes only the coefficients that are there.
func (v *vocabulary) locateCoefficients(p patch, problem *models.Problem) ([]modeldiff.Number, error) {
	fault := func() error { return p.place.Errorf("coef[%s] needs a row and a variable, as in coef[row,x]", p.key) }
	for at, r := range p.key {
		if r != ',' {
			continue
		}
		rowName, variableName := strings.TrimSpace(p.key[:at]), strings.TrimSpace(p.key[at+1:])
		rows, variables := v.rows.match(rowName), v.variables.match(variableName)
		measure, isMeasure := v.measures.index[rowName]
		switch {
		case rows == nil && !isMeasure && variables != nil:
			fault = func() error { return v.rows.missing(rowName, p.place) }
		case rows == nil && !isMeasure:
		case variables == nil:
			fault = func() error { return v.variables.missing(variableName, p.place) }
		case rows == nil:
			return termsOf(modeldiff.Cost, measure, variables), nil
		case !strings.Contains(p.key, "*"):
			return termsOf(modeldiff.Coefficient, rows[0], variables), nil
		default:
			if numbers := presentCoefficients(problem, rows, variables); numbers != nil {
				return numbers, nil
			}
			fault = func() error { return p.place.Errorf("coef[%s] matches no coefficient", p.key) }
		}
	}
	return nil, fault()
}

func presentCoefficients(problem *models.Problem, rows, variables []int) (numbers []modeldiff.Number) {
	for _, row := range rows {
		for _, term := range problem.Rows[row].Terms {
			if _, found := slices.BinarySearch(variables, term.Var); found {
				numbers = append(numbers, modeldiff.Number{Part: modeldiff.Coefficient, Index: int32(row), Var: int32(term.Var)})
			}
		}
	}
	return modeldiff.Distinct(numbers)
}

// addressOf is the exact address of a number that locate returned.
func addressOf(n modeldiff.Number, problem *models.Problem) string {
	switch n.Part {
	case rhsPart:
		n.Part = modeldiff.RowUpper
	case fixPart:
		return models.Name("fix", problem.Variables[n.Index].Name)
	}
	return n.Name(problem)
}

// ExpandAddress lists the exact addresses that one such as cost[x*] matches in a problem.
// It returns nothing for an address of another form.
func ExpandAddress(problem *models.Problem, address studyfile.Text) ([]string, error) {
	p, ok := parsePatch(address)
	if !ok {
		return nil, nil
	}
	numbers, err := newVocabulary(problem, true).locate(p, problem)
	addresses := make([]string, len(numbers))
	for i, n := range numbers {
		addresses[i] = addressOf(n, problem)
	}
	return addresses, err
}
