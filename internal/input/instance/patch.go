package instance

import (
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// noLimit is the size from which a bound is infinite, as it is in model files and to HiGHS.
const noLimit = 1e20

var (
	patchFamilies = []string{"cost", "rhs", "lower", "upper", "coef", "fix"}
	patchPatterns = []string{"cost[variable]", "rhs[row]", "lower[variable]", "upper[variable]", "coef[row,variable]", "fix[variable]"}
)

// patch is an address in the built problem, such as cost[x].
type patch struct {
	family, key string
	place       inputerr.Place
}

// site is what a patch changes: some variables' bounds, one row's bound, or some coefficients of a row or measure.
type site struct {
	patch
	variables    []int
	row, measure int // -1 if none
}

func parsePatch(address studyfile.Text) (patch, bool) {
	family, rest, _ := strings.Cut(address.Value, "[")
	key, closed := strings.CutSuffix(rest, "]")
	return patch{family, key, address.Place}, closed && slices.Contains(patchFamilies, family)
}

func (l *layout) locate(p patch, problem *models.Problem) ([]site, error) {
	switch p.family {
	case "coef":
		return l.locateCoefficients(p, problem)
	case "rhs":
		var sites []site
		for _, row := range l.rows.match(p.key) {
			sites = append(sites, site{patch: p, row: row, measure: -1})
		}
		if sites == nil {
			return nil, l.rows.missing(p.key, p.place)
		}
		return sites, nil
	}
	s := site{patch: p, variables: l.variables.match(p.key), row: -1, measure: -1}
	if s.variables == nil {
		return nil, l.variables.missing(p.key, p.place)
	}
	if p.family == "cost" {
		var ok bool
		if s.measure, ok = l.measures.index[problem.Objective]; !ok {
			return nil, p.place.Errorf("cost[%s] changes the model's own objective, and this model has none", p.key)
		}
	}
	return []site{s}, nil
}

// locateCoefficients tries each comma, since names may hold commas too.
// A wildcard takes only the coefficients that are there.
func (l *layout) locateCoefficients(p patch, problem *models.Problem) ([]site, error) {
	fault := p.place.Errorf("coef[%s] needs a row and a variable, as in coef[row,x]", p.key)
	for at, r := range p.key {
		if r != ',' {
			continue
		}
		rowName, variableName := strings.TrimSpace(p.key[:at]), strings.TrimSpace(p.key[at+1:])
		rows, variables := l.rows.match(rowName), l.variables.match(variableName)
		measure, isMeasure := l.measures.index[rowName]
		switch {
		case rows == nil && !isMeasure && variables != nil:
			fault = l.rows.missing(rowName, p.place)
		case rows == nil && !isMeasure:
		case variables == nil:
			fault = l.variables.missing(variableName, p.place)
		case rows == nil:
			return []site{{patch: p, variables: variables, row: -1, measure: measure}}, nil
		case !strings.Contains(p.key, "*"):
			return []site{{patch: p, variables: variables, row: rows[0], measure: -1}}, nil
		default:
			if sites := presentCoefficients(p, problem, rows, variables); sites != nil {
				return sites, nil
			}
			fault = p.place.Errorf("coef[%s] matches no coefficient", p.key)
		}
	}
	return nil, fault
}

func presentCoefficients(p patch, problem *models.Problem, rows, variables []int) (sites []site) {
	for _, row := range rows {
		s := site{patch: p, row: row, measure: -1}
		for _, term := range problem.Rows[row].Terms {
			if _, found := slices.BinarySearch(variables, term.Var); found {
				s.variables = append(s.variables, term.Var)
			}
		}
		slices.Sort(s.variables)
		if s.variables != nil {
			s.variables = slices.Compact(s.variables)
			sites = append(sites, s)
		}
	}
	return sites
}

// applyPatches applies the overrides in order, and then the fixes, which see the final bounds.
func (in *Instance) applyPatches(values []spreadsheet.Value) error {
	for _, fix := range in.layout.fixes {
		in.fix(fix.variables, fix.value)
	}
	for i, sites := range in.layout.sites {
		o := in.builder.overrides[i]
		for _, s := range sites {
			if !values[i].IsNumber {
				return o.needsNumber(values[i])
			}
			if err := in.applyPatch(s, o.mode, values[i].Number); err != nil {
				return err
			}
		}
	}
	// A value outside a variable's bounds makes the problem infeasible rather than moving them.
	for j, value := range in.fixed {
		variable := &in.Problem.Variables[j]
		variable.Lower, variable.Upper = max(variable.Lower, value), min(variable.Upper, value)
	}
	return nil
}

func (in *Instance) fix(variables []int, value float64) {
	if in.fixed == nil {
		in.fixed = map[int]float64{}
	}
	for _, j := range variables {
		in.fixed[j] = value
	}
}

func (in *Instance) applyPatch(s site, mode studyfile.Mode, value float64) error {
	change := func(old float64) float64 {
		switch {
		case mode == studyfile.ModeSet:
			return value
		case math.IsInf(old, 0): // no limit stays no limit
			return old
		case mode == studyfile.ModeScale:
			return old * value
		}
		return old + value
	}
	changeBound := func(old float64) float64 {
		bound := change(old)
		if math.Abs(bound) >= noLimit {
			return math.Copysign(math.Inf(1), bound)
		}
		return bound
	}
	problem := in.Problem
	switch {
	case s.family == "fix" && mode != studyfile.ModeSet:
		return s.place.Errorf("a variable is fixed with mode set, not %s", mode)
	case s.family == "fix":
		in.fix(s.variables, value)
	case s.family == "rhs":
		changeRHS(&problem.Rows[s.row], changeBound)
	case s.row >= 0:
		problem.Rows[s.row].Terms = changeTerms(problem.Rows[s.row].Terms, s.variables, change)
	case s.measure >= 0:
		problem.Measures[s.measure].Expr.Terms = changeTerms(problem.Measures[s.measure].Expr.Terms, s.variables, change)
	case s.family == "lower":
		for _, j := range s.variables {
			problem.Variables[j].Lower = changeBound(problem.Variables[j].Lower)
		}
	default:
		for _, j := range s.variables {
			problem.Variables[j].Upper = changeBound(problem.Variables[j].Upper)
		}
	}
	return nil
}

// changeRHS moves the bound that is the row's right-hand side. A second bound keeps its distance.
func changeRHS(row *models.Row, change func(float64) float64) {
	width := row.Upper - row.Lower
	if !math.IsInf(row.Lower, 0) && (row.LowerIsRHS || math.IsInf(row.Upper, 0)) {
		row.Lower = change(row.Lower)
		if !math.IsInf(width, 0) {
			row.Upper = row.Lower + width
		}
		return
	}
	row.Upper = change(row.Upper)
	if !math.IsInf(width, 0) {
		row.Lower = row.Upper - width
	}
}

// changeTerms returns new terms, since the old may be shared. The variables are sorted.
func changeTerms(terms []models.Term, variables []int, change func(float64) float64) []models.Term {
	old := make([]float64, len(variables))
	changed := make([]models.Term, 0, len(terms)+len(variables))
	for _, term := range terms {
		if at, found := slices.BinarySearch(variables, term.Var); found {
			old[at] += term.Coef
		} else {
			changed = append(changed, term)
		}
	}
	for at, j := range variables {
		changed = append(changed, models.Term{Var: j, Coef: change(old[at])})
	}
	return changed
}
